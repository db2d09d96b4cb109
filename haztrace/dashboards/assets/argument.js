// A click draws the argument anew, which loses the scroll position. This brings what was clicked back into sight.
export default function () {
  let shown;
  function reveal() {
    const picture = document.querySelector(".hz-argument");
    if (!picture || picture === shown) return;
    shown = picture;
    const clicked = [...picture.querySelectorAll('a[aria-current="true"]')];
    const target = clicked.find((link) => !link.title.startsWith("Select")) ?? clicked[0] ?? picture.querySelector("a");
    picture.scrollLeft = target.offsetLeft + target.offsetWidth / 2 - picture.clientWidth / 2;
    picture.scrollTop = target.offsetTop + target.offsetHeight / 2 - picture.clientHeight / 3;
    if (clicked.length) picture.scrollIntoView({ block: "nearest" });
  }
  const observer = new MutationObserver(reveal);
  observer.observe(document.body, { childList: true, subtree: true });
  reveal();
  return () => observer.disconnect();
}
