// What Streamlit runs whenever the page is drawn. The other files load once, from our own server.
export default function ({ data, parentElement, setTriggerValue }) {
  const send = (request) => setTriggerValue("request", JSON.stringify(request));
  import(`${location.origin}/page-files/linking/main.js`).then((main) => main.show(parentElement, data, send));
}
