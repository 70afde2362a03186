// The stage as one image. WebGL draws only the land, so the labels and the legend are copied from the page.
import { byId } from "../dom.js";

const PICTURED = ".glyphs, .leader, .peak-label, .title-label, .group, .card-of, #caption, #legend";
const LONGEST_TEXT = 5000; // characters: more than any card shows

/**
 * Call it in the task that drew the land: after that, the browser has cleared it.
 * @param {HTMLCanvasElement} canvas Its size decides the sharpness.
 */
export function copyStage(canvas) {
  const stage = byId("landscape");
  const { left, top, width, height } = stage.getBoundingClientRect();
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.resetTransform();
  pen.scale(canvas.width / width, canvas.height / height);
  pen.translate(-left, -top);
  pen.fillStyle = getComputedStyle(stage).backgroundColor;
  pen.fillRect(left, top, width, height);
  for (const element of [...stage.querySelectorAll(".canvas"), ...stage.querySelectorAll(PICTURED)]) copy(pen, element);
}

/** @param {number} sharpness Pixels to each of the page's. Both sides come out even, as video needs. */
export function blankPicture(sharpness) {
  const { clientWidth, clientHeight } = byId("landscape");
  const [width, height] = [clientWidth, clientHeight].map((length) => 2 * Math.round((length * sharpness) / 2));
  return Object.assign(document.createElement("canvas"), { width, height });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Element} element
 */
function copy(pen, element) {
  const [box, style] = [element.getBoundingClientRect(), getComputedStyle(element)];
  if (!box.width || style.visibility === "hidden") return;
  pen.save();
  pen.globalAlpha *= Number(style.opacity);
  pen.fillStyle = style.backgroundColor;
  pen.beginPath();
  pen.roundRect(box.left, box.top, box.width, box.height, parseFloat(style.borderRadius));
  pen.fill();
  Object.assign(pen, { strokeStyle: style.borderBottomColor, lineWidth: parseFloat(style.borderBottomWidth) });
  if (parseFloat(style.borderBottomWidth)) pen.stroke();
  if (style.overflow !== "visible") pen.clip();
  if (element instanceof HTMLInputElement) {
    Object.assign(pen, { font: `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`, fillStyle: style.color });
    pen.fillText(element.value, box.left + 2, box.bottom - 0.27 * box.height);
  }
  if (element instanceof HTMLCanvasElement || element instanceof HTMLImageElement || element instanceof SVGImageElement)
    pen.drawImage(element, box.left, box.top, box.width, box.height);
  for (const child of element.childNodes) {
    if (child instanceof Element) copy(pen, child);
    else if (child instanceof Text) write(pen, child, style);
  }
  pen.restore();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Text} text
 * @param {CSSStyleDeclaration} style
 */
function write(pen, text, style) {
  const range = new Range();
  pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  const halo = parseFloat(style.webkitTextStrokeWidth);
  Object.assign(pen, {
    fillStyle: style.color,
    strokeStyle: style.webkitTextStrokeColor,
    lineJoin: "round",
    lineWidth: halo,
  });
  // Word by word, as the page has wrapped them; and every halo before any letter.
  const words = [...text.data.slice(0, LONGEST_TEXT).matchAll(/\p{Ideographic}|[^\s\p{Ideographic}]+/gu)].map(
    ({ 0: word, index }) => {
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      const { left, top, width } = range.getBoundingClientRect();
      return /** @type {const} */ ([word, left, top + pen.measureText(word).fontBoundingBoxAscent, width]);
    },
  );
  for (const word of halo ? words : []) pen.strokeText(...word);
  for (const word of words) pen.fillText(...word);
}
