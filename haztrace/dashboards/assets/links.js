// Follows links inside the session, which is much quicker than loading the application again.
export default function ({ setTriggerValue }) {
  const follow = (address) => {
    setTriggerValue("followed", address);
    document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
  };
  const onClick = (event) => {
    const address = event.target.closest?.(".hz-block a[href^='/']:not([href='/sign-out'])")?.getAttribute("href");
    if (address && !(event.button || event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      follow(address);
    }
  };
  const onGraphLink = (event) => follow(event.detail);
  document.addEventListener("click", onClick);
  window.addEventListener("haztrace-link", onGraphLink);
  document.body.dataset.links = "ready";
  return () => {
    delete document.body.dataset.links;
    document.removeEventListener("click", onClick);
    window.removeEventListener("haztrace-link", onGraphLink);
  };
}
