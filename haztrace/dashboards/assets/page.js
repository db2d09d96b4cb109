// Goes to an address as the Back button would: inside the session, and with one entry in the browser's history.
function follow(address) {
  if (address !== location.pathname + location.search) history.pushState({}, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
  document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
}

function onClick(event) {
  const link = event.target.closest?.(".hz-block a[href^='/']:not([href='/sign-out'])");
  if (link?.closest('[role="dialog"]')) {
    link.target = "_blank"; // the form stays as it is
  } else if (link && !(event.button || event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    follow(link.getAttribute("href"));
  }
}

// Streamlit forgets an id that was typed into a list if the list is left, and on Enter takes the first that contains it.
function keepTyped(event) {
  const box = document.activeElement;
  if (box.role !== "combobox" || !box.value.trim()) return;
  const options = [...document.querySelectorAll('[role="option"]')];
  const unchosen = options.filter((option) => option.ariaSelected !== "true");
  const typed = `${box.value.trim().toLowerCase()}  `; // two spaces part an id from its title
  const same = unchosen.find((option) => `${option.textContent}  `.toLowerCase().startsWith(typed));
  if (event.key === "Enter" && same && !options.slice(1).some((option) => option.dataset.focused)) {
    event.stopPropagation();
    same.click();
  } else if (event.key ? event.key === "Tab" : event.target !== box && !event.target.closest?.('[role="listbox"]')) {
    (same ?? unchosen.find((option) => option.dataset.key === "__creatable__"))?.click();
  }
}

// `data` is the address that the server wants to go to, if any.
export default function ({ data }) {
  if (!window.followLink) {
    window.followLink = follow; // for the graphs, which are in frames
    document.addEventListener("click", onClick);
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, keepTyped, true);
  }
  if (data?.address) follow(data.address);
}
