// Make Back and Forward change the view without reloading the page. Dash's router would render the page again, which
// restarts the landscape. Pages are reached by full loads, so a step in history only ever changes the view. This script
// runs before Dash, and passes the step to assets/js/url-state.js.
addEventListener("popstate", (event) => {
  event.stopImmediatePropagation();
  dispatchEvent(new Event("viewpopped"));
});
