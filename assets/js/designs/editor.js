// Let the user edit a colour design, which the landscape previews as it changes.
import { requestJson } from "../api.js";
import { byId, create, onActions, setProps, showFailure } from "../dom.js";
import { clamp } from "../maths.js";
import { setKeys } from "../url-state.js";
import { MAX_BANDS, textureFrom } from "./designs.js";

/** @import {ColourController} from "../landscape/colour-controller.js" */
/** @import {Band, Design} from "./designs.js" */

/**
 * @param {string} api
 * @param {ColourController} colours
 */
export function connectDesignEditor(api, colours) {
  const editor = byId("design-editor");

  function open() {
    const design = { ...structuredClone(colours.design), name: "" };
    const preview = () => colours.useDesign(design).catch(showFailure);
    const rows = create("div");
    function list() {
      rows.replaceChildren(...design.bands.map((band, index) => bandRow(design, band, index, preview, list)).reverse());
      add.disabled = design.bands.length >= MAX_BANDS;
      preview();
    }
    const add = create("button", { type: "button", className: "quiet-button" }, "Add a layer");
    add.onclick = () => design.bands.push({ height: 1, colour: "#ffffff" }) && list();
    const name = create("input", { className: "form-control", required: true, maxLength: 60 });
    const sea = create("input", { type: "color", value: design.sea });
    sea.oninput = () => (design.sea = sea.value) && preview();
    const cancel = create("button", { type: "button", className: "btn btn-outline-secondary" }, "Cancel");
    cancel.onclick = close;
    const form = create(
      "form",
      {},
      create("label", { className: "setting" }, "Design name", name),
      create("p", { className: "hint" }, "Give each layer a colour, or drop a picture on it. 0 is the shore."),
      rows,
      create("label", { className: "setting" }, "Sea", sea),
      create(
        "div",
        { className: "in-a-row" },
        add,
        cancel,
        create("button", { className: "btn btn-primary" }, "Save design"),
      ),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      save({ ...design, name: name.value }).catch(showFailure);
    };
    editor.replaceChildren(form);
    list();
    name.focus();
  }

  /** @param {Design} design */
  async function save(design) {
    const key = await requestJson(`${api}/designs`, JSON.stringify(design));
    const known = [.../** @type {HTMLSelectElement} */ (byId("look-design")).options].filter(({ value }) => value);
    const others = known.filter(({ value }) => value !== key).map(({ value, label }) => ({ value, label }));
    setProps("look-design", { options: [...others, { value: key, label: design.name }] });
    setKeys({ design: key });
    close();
  }

  function close() {
    editor.replaceChildren();
    colours.followDesign();
  }

  onActions({ design: open });
}

/**
 * @param {Design} design
 * @param {Band} band
 * @param {number} index
 * @param {() => void} preview
 * @param {() => void} relist
 */
function bandRow(design, band, index, preview, relist) {
  const layer = `layer ${index + 1}`;
  const colour = create("input", { type: "color", value: band.colour, ariaLabel: `Colour of ${layer}` });
  const chooser = create("input", { type: "file", accept: "image/*", ariaLabel: `Texture of ${layer}` });
  const tile = create("label", { className: "tile" }, band.texture ? "" : "Texture…", chooser);
  const height = create("input", { type: "number", min: "0", max: "100", className: "form-control" });
  Object.assign(height, { value: Math.round(100 * band.height), ariaLabel: `Height of ${layer}, in percent` });
  const remove = create("button", { type: "button", className: "icon-button", ariaLabel: `Remove ${layer}` });
  remove.append(create("span", { className: "icon icon-close" }));
  remove.disabled = design.bands.length === 1;
  const row = create("div", { className: "band" }, colour, tile, height, "%", remove);
  if (band.texture) tile.style.backgroundImage = `url(${band.texture})`;

  /** @param {File | undefined} file */
  const take = (file) => file && textureFrom(file).then((found) => Object.assign(band, found) && relist(), showFailure);
  chooser.onchange = () => take(chooser.files?.[0]);
  row.ondragover = (event) => event.preventDefault();
  row.ondrop = (event) => {
    event.preventDefault();
    take(event.dataTransfer?.files[0]);
  };
  colour.oninput = () => Object.assign(band, { colour: colour.value, texture: "" }) && preview();
  colour.onchange = () => tile.style.backgroundImage && relist();
  height.oninput = () => Object.assign(band, { height: clamp(Number(height.value) / 100, 0, 1) }) && preview();
  remove.onclick = () => design.bands.splice(index, 1) && relist();
  return row;
}
