// Plotly never wraps a title, so in a narrow figure those of panels side by side would run into each other.

const TITLE_PX = 14;
const LINE_PX = 18;
const TICK_ROOM_PX = 42;
const pen = document.createElement("canvas").getContext("2d");
const words = new Intl.Segmenter(document.documentElement.lang, { granularity: "word" });

/** The layout, with each panel's title wrapped and its ticks thinned to suit a figure this wide. */
export function fitPanels(layout, widthPx) {
  const panels = Object.entries(layout).filter(([key, axis]) => key.startsWith("xaxis") && axis.domain && axis.side === "top");
  if (!panels.length || !widthPx) return layout;
  pen.font = `${TITLE_PX}px ${layout.font.family}`;
  const fitted = { ...layout };
  let mostLines = 1;
  for (const [key, axis] of panels) {
    const roomPx = (axis.domain[1] - axis.domain[0]) * (widthPx - layout.margin.l - layout.margin.r);
    const lines = wrap(axis.title.text, roomPx + TITLE_PX);
    const isCrowded = axis.tickangle === undefined && roomPx < 4 * TICK_ROOM_PX;
    fitted[key] = { ...axis, ...(isCrowded && { nticks: 3, tickangle: 0 }), title: { ...axis.title, text: lines.join("<br>") } };
    mostLines = Math.max(mostLines, lines.length - (axis.showticklabels === false ? 1 : 0));
  }
  return { ...fitted, margin: { ...layout.margin, t: layout.margin.t + (mostLines - 1) * LINE_PX } };
}

function wrap(title, roomPx) {
  const lines = [""];
  for (const piece of pieces(title)) {
    if (lines.at(-1) && pen.measureText(lines.at(-1) + piece).width > roomPx) lines.push(piece.trimStart());
    else lines[lines.length - 1] += piece;
  }
  return lines;
}

/** Japanese has no spaces, so it parts into words. Anything else, and what stands in brackets, parts only at a space. */
function pieces(title) {
  const isJapanese = (text) => /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text);
  return title.split(/(?= )|(?=（)/).flatMap((part) => {
    if (!isJapanese(part) || !/^\p{L}+$/u.test(part)) return part;
    return [...words.segment(part)].map(({ segment }) => segment);
  });
}
