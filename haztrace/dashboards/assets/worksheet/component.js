// What Streamlit runs whenever the page is drawn. The other files load once, from our own server.
export default function ({ data, parentElement, setTriggerValue }) {
  import(`${location.origin}/page-files/worksheet/main.js`).then(({ show }) => {
    show(parentElement, data, (request) => setTriggerValue("request", JSON.stringify(request)));
  });
}
