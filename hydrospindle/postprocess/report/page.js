// Draws the interactive scatter plot of a search. Each design has a kind, a number, its values and its warnings.
(() => {
  const { columns, designs, start } = JSON.parse(document.getElementById("designs").textContent);
  const root = document.getElementById("explorer");
  const [svg, table, frontOnly] = ["svg", "table", "input"].map((tag) => root.querySelector(tag));
  const selects = [...root.querySelectorAll("select")];
  const KINDS = ["violates a limit", "meets every limit", "on the Pareto front", "the chosen design"];
  const [LEFT, RIGHT, TOP, BOTTOM] = [62, 708, 26, 396];
  const short = (value) => (value === null ? "none" : String(Number(value.toPrecision(4))));

  function add(tag, attributes, text = "") {
    const element = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text;
    return element;
  }

  // An axis is logarithmic where the values span more than a decade and a half.
  function scale(values, from, to) {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const log = least > 0 && most > 30 * least;
    const warp = log ? Math.log10 : (value) => value;
    const pad = 0.04 * (warp(most) - warp(least)) || 0.1 * Math.abs(most) || 1;
    const [low, high] = [warp(least) - pad, warp(most) + pad];
    const decade = 10 ** Math.floor(Math.log10((high - low) / 7));
    const step = Math.max(log ? 1 : 0, decade * [1, 2, 5, 10].find((n) => n * decade >= (high - low) / 7));
    const ticks = [];
    for (let i = Math.ceil(low / step); i * step <= high; i++) ticks.push(log ? 10 ** (i * step) : i * step);
    const at = (value) => from + ((to - from) * (warp(value) - low)) / (high - low);
    return { at, ticks, least, most, holds: (value) => warp(value) > low && warp(value) < high };
  }

  function show(design) {
    const rows = columns.map((column, i) => [column.label, short(design.values[i])]);
    rows.unshift([`Design ${design.number}`, KINDS[design.kind]]);
    if (design.warnings) rows.push(["Warnings", design.warnings]);
    table.replaceChildren();
    for (const [label, value] of rows) {
      const row = table.insertRow();
      row.appendChild(document.createElement("th")).textContent = label;
      row.insertCell().textContent = value;
    }
  }

  function draw() {
    const [x, y, c] = selects.map((select) => select.selectedIndex);
    const shown = designs.filter((d) => d.values[x] !== null && d.values[y] !== null && !(frontOnly.checked && d.kind < 2));
    svg.replaceChildren();
    if (!shown.length) return;
    const across = scale(shown.map((d) => d.values[x]), LEFT, RIGHT);
    const up = scale(shown.map((d) => d.values[y]), BOTTOM, TOP);
    const tinted = shown.filter((d) => d.kind >= 2 && d.values[c] !== null);
    const tint = tinted.length ? scale(tinted.map((d) => d.values[c]), 0, 1) : null;
    const colour = (share) => `hsl(${45 + 210 * share} 65% ${58 - 28 * share}%)`;
    const upright = (value, style) => add("path", { d: `M${across.at(value)} ${TOP}V${BOTTOM}`, ...style });
    const level = (value, style) => add("path", { d: `M${LEFT} ${up.at(value)}H${RIGHT}`, ...style });
    for (const tick of across.ticks) {
      upright(tick, { stroke: "#e6e9ed" });
      add("text", { x: across.at(tick), y: BOTTOM + 16, "text-anchor": "middle" }, short(tick));
    }
    for (const tick of up.ticks) {
      level(tick, { stroke: "#e6e9ed" });
      add("text", { x: LEFT - 6, y: up.at(tick) + 4, "text-anchor": "end" }, short(tick));
    }
    const limit = { stroke: "#c0362c", "stroke-dasharray": "5 3" };
    columns[x].limits.filter(across.holds).forEach((value) => upright(value, limit));
    columns[y].limits.filter(up.holds).forEach((value) => level(value, limit));
    add("text", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 36, "text-anchor": "middle", "font-weight": 600 }, columns[x].label);
    add("text", { x: LEFT, y: 14, "font-weight": 600 }, columns[y].label);
    if (tint) {
      [0, 0.25, 0.5, 0.75, 1].forEach((share) => add("rect", { x: 560 + 64 * share, y: 5, width: 16, height: 10, fill: colour(share) }));
      add("text", { x: 554, y: 14, "text-anchor": "end" }, short(tint.least));
      add("text", { x: 646, y: 14 }, short(tint.most));
    }
    for (const design of shown) {
      const fill = tinted.includes(design) ? colour(tint.at(design.values[c])) : design.kind ? "#8b949e" : "#d8dee4";
      const ring = design.kind === 3 ? { stroke: "#c0362c", "stroke-width": 3 } : {};
      const place = { cx: across.at(design.values[x]), cy: up.at(design.values[y]) };
      add("circle", { ...place, r: [2, 2.5, 3.5, 7][design.kind], fill, ...ring }).onpointerenter = () => show(design);
    }
  }

  selects.forEach((select, i) => {
    columns.forEach((column) => select.add(new Option(column.label)));
    select.selectedIndex = start[i];
  });
  root.onchange = draw;
  root.hidden = false;
  draw();
  show(designs.at(-1));
})();
