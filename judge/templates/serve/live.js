// Keeps the page current without reloading it, which would lose what is being typed.
// Each element with `data-live` is replaced by its twin from the server, if that has changed.
(function () {
  const known = new Map();
  document.querySelectorAll("[data-live]").forEach((part) => known.set(part.id, part.outerHTML));
  const clock = document.getElementById("clock");
  // The desk's own date may be wrong, so only the time that has passed is taken from it.
  let deadline = Date.now() + 1000 * Number(clock.dataset.secondsLeft);

  function showTimeLeft() {
    const shown = document.getElementById("time-left");
    const left = Math.max(0, Math.round((deadline - Date.now()) / 1000));
    const twoDigits = (number) => String(Math.floor(number) % 60).padStart(2, "0");
    if (shown) shown.textContent = Math.floor(left / 3600) + ":" + twoDigits(left / 60) + ":" + twoDigits(left);
  }

  function take(page) {
    const fresh = page.getElementById("clock");
    if (!fresh || fresh.dataset.stage !== clock.dataset.stage) return location.reload();
    deadline = Date.now() + 1000 * Number(fresh.dataset.secondsLeft);
    page.querySelectorAll("[data-live]").forEach((part) => {
      const old = document.getElementById(part.id);
      if (old && known.get(part.id) !== part.outerHTML) {
        known.set(part.id, part.outerHTML);
        old.replaceWith(part);
      }
    });
  }

  async function refresh() {
    try {
      const response = await fetch(location.pathname);
      take(new DOMParser().parseFromString(await response.text(), "text/html"));
      document.getElementById("offline").hidden = true;
    } catch (error) {
      document.getElementById("offline").hidden = false;
    }
    schedule();
  }

  function schedule() {
    setTimeout(refresh, document.querySelector("[data-waiting]") ? 1500 : 5000);
  }

  document.addEventListener("submit", (event) => {
    const question = event.target.dataset.confirm;
    if (question && !confirm(question)) event.preventDefault();
  });
  setInterval(showTimeLeft, 250);
  schedule();
})();
