// Say when the server cannot be reached, and tell the page when it is back. Dash would fail in silence,
// and offers no hook, so every request is watched from here.
(() => {
  const RETRY_MS = 2000;
  const GATEWAY_ERRORS = [502, 503, 504];
  const send = window.fetch.bind(window);
  const banner = Object.assign(document.createElement("p"), { className: "offline", role: "alert" });
  banner.textContent = "The connection to the server is lost. Trying again…";

  const isServing = () =>
    send("/healthz", { cache: "no-store" }).then(
      ({ ok }) => ok,
      () => false,
    );

  let isWatching = false;
  async function watch() {
    if (isWatching) return;
    isWatching = true;
    // Leaving a page ends its requests too, so a failure is confirmed before it is shown.
    while (!(await isServing())) {
      document.body.append(banner);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    isWatching = false;
    if (banner.isConnected) dispatchEvent(new Event("reconnected"));
    banner.remove();
  }

  window.fetch = (...request) => {
    const answer = send(...request);
    answer.then(({ status }) => (GATEWAY_ERRORS.includes(status) ? watch() : undefined), watch);
    return answer;
  };
  addEventListener("offline", watch);
})();
