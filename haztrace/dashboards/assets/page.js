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

// The icon of a date box opens the browser's calendar. The box stays text, so that the server sees a mistyped day.
function openCalendar(event) {
  const frame = event.target.closest?.('[data-testid="stTextInputIcon"]')?.closest('[data-testid="stTextInput"]');
  const box = frame?.querySelector('input[placeholder$="YYYY-MM-DD"]');
  if (!box) return;
  frame.querySelector(".hz-calendar")?.remove();
  const calendar = Object.assign(document.createElement("input"), { type: "date", className: "hz-calendar" });
  calendar.tabIndex = -1;
  Object.assign(calendar.style, { position: "absolute", left: 0, bottom: 0, height: 0, opacity: 0 }); // only its pop-up shows
  calendar.value = box.value.slice(0, 10);
  calendar.addEventListener("change", () => {
    box.focus();
    box.select();
    document.execCommand("insertText", false, calendar.value); // as if typed, so that Streamlit sees it
    setTimeout(() => box.blur());
  });
  frame.append(calendar);
  calendar.getBoundingClientRect(); // it needs a place on the page before it opens
  calendar.showPicker();
}

// `data` is the address that the server wants to go to, if any.
export default function ({ data }) {
  if (!window.followLink) {
    window.followLink = follow; // for the graphs, which are in frames
    document.addEventListener("click", onClick);
    document.addEventListener("click", openCalendar);
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, keepTyped, true);
  }
  if (data?.address) follow(data.address);
}
