// Lines from the document under the pointer to its true nearest neighbours, wherever the map has put them.

const SVG = "http://www.w3.org/2000/svg";

export class Spider {
  #legs = document.createElementNS(SVG, "g");

  /** @param {SVGElement} drawing */
  constructor(drawing) {
    this.#legs.classList.add("spider");
    drawing.append(this.#legs);
  }

  /**
   * @param {import("./stage.js").Stage} stage
   * @param {number} row
   * @param {number[]} neighbours
   */
  show({ morph, navigator: { camera, ground } }, row, neighbours) {
    const [body, ...feet] = [row, ...neighbours].map((each) => {
      const [x, y] = morph.positionOf(each);
      return camera.project([x, y, ground(x, y)]);
    });
    const legs = feet.map(([x, y, depth], index) => {
      const leg = document.createElementNS(SVG, "path");
      if (depth > 0) leg.setAttribute("d", `M${body[0]},${body[1]} L${x},${y} m3,0 a3,3 0 1 0 -6,0 a3,3 0 1 0 6,0`);
      leg.classList.toggle("absent", morph.to.presence[neighbours[index]] < 1);
      return leg;
    });
    this.#legs.replaceChildren(...legs);
  }

  hide() {
    this.#legs.replaceChildren();
  }
}
