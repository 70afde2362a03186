// Draw the stage as one image. WebGL draws only the land, so labels and the legend are copied from the DOM.
import { byId } from "../dom.js";

const COPIED_ELEMENTS = ".glyphs, .leader, .peak-label, .title-label, .group, .card-of, #caption, #legend";
const MAX_TEXT_LENGTH = 5000; // characters: more than any card shows

/**
 * Draw the stage onto a canvas. Call it in the task that rendered the land, before the browser clears the WebGL buffer.
 * @param {HTMLCanvasElement} canvas Its size decides the resolution.
 */
export function drawScreenshot(canvas) {
  const stage = byId("landscape");
  const { left, top, width, height } = stage.getBoundingClientRect();
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.resetTransform();
  context.scale(canvas.width / width, canvas.height / height);
  context.translate(-left, -top);
  context.fillStyle = getComputedStyle(stage).backgroundColor;
  context.fillRect(left, top, width, height);
  for (const element of [...stage.querySelectorAll(".canvas"), ...stage.querySelectorAll(COPIED_ELEMENTS)])
    copy(context, element);
}

/**
 * Return a canvas of the stage's size times `resolution`. Both sides are even, as video encoders need.
 * @param {number} resolution
 */
export function blankCanvas(resolution) {
  const { clientWidth, clientHeight } = byId("landscape");
  const [width, height] = [clientWidth, clientHeight].map((length) => 2 * Math.round((length * resolution) / 2));
  return Object.assign(document.createElement("canvas"), { width, height });
}

/**
 * Draw an element and its children as the page shows them.
 * @param {CanvasRenderingContext2D} context
 * @param {Element} element
 */
function copy(context, element) {
  const [box, style] = [element.getBoundingClientRect(), getComputedStyle(element)];
  if (!box.width || style.visibility === "hidden") return;
  context.save();
  context.globalAlpha *= Number(style.opacity);
  context.fillStyle = style.backgroundColor;
  context.beginPath();
  context.roundRect(box.left, box.top, box.width, box.height, parseFloat(style.borderRadius));
  context.fill();
  Object.assign(context, { strokeStyle: style.borderBottomColor, lineWidth: parseFloat(style.borderBottomWidth) });
  if (parseFloat(style.borderBottomWidth)) context.stroke();
  if (style.overflow !== "visible") context.clip();
  if (element instanceof HTMLInputElement) {
    Object.assign(context, {
      font: `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`,
      fillStyle: style.color,
    });
    context.fillText(element.value, box.left + 2, box.bottom - 0.27 * box.height);
  }
  if (element instanceof HTMLCanvasElement || element instanceof HTMLImageElement || element instanceof SVGImageElement)
    context.drawImage(element, box.left, box.top, box.width, box.height);
  for (const child of element.childNodes) {
    if (child instanceof Element) copy(context, child);
    else if (child instanceof Text) write(context, child, style);
  }
  context.restore();
}

/**
 * Draw a text node where the page has laid it out.
 * @param {CanvasRenderingContext2D} context
 * @param {Text} text
 * @param {CSSStyleDeclaration} style
 */
function write(context, text, style) {
  const range = new Range();
  context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  const halo = parseFloat(style.webkitTextStrokeWidth);
  Object.assign(context, {
    fillStyle: style.color,
    strokeStyle: style.webkitTextStrokeColor,
    lineJoin: "round",
    lineWidth: halo,
  });
  // Words are drawn one by one, to follow the page's line breaks. All halos go first, so that none covers a letter.
  const words = [...text.data.slice(0, MAX_TEXT_LENGTH).matchAll(/\p{Ideographic}|[^\s\p{Ideographic}]+/gu)].map(
    ({ 0: word, index }) => {
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      const { left, top, width } = range.getBoundingClientRect();
      return /** @type {const} */ ([word, left, top + context.measureText(word).fontBoundingBoxAscent, width]);
    },
  );
  for (const word of halo ? words : []) context.strokeText(...word);
  for (const word of words) context.fillText(...word);
}
