// Dash's router answers Back and Forward by making the page anew, which would restart the landscape.
// Pages are reached by whole loads, so a step in history only ever changes the view. This script runs
// before Dash does, and hands that step to assets/js/address.js instead.
addEventListener("popstate", (event) => {
  event.stopImmediatePropagation();
  dispatchEvent(new Event("viewpopped"));
});
