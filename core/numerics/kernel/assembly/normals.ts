// Marsaglia and Tsang's ziggurat. A word's low ten bits pick the layer and its top 52 the position, so none is shared.
import { fillWords, nextUniform, nextWord } from "./generator";
import { BLOCK, COLUMN_BYTES } from "./layout";

const LAYERS: i32 = 1024;
/** Where the tail starts, and the area of a layer under exp(−x²/2), such that the top layer closes at 1. */
const TAIL_START: f64 = 4.038849846109505;
const LAYER_AREA: f64 = 0.0012263246463530852;

const WIDTHS: usize = memory.data((LAYERS + 1) * 8, 16);
const HEIGHTS: usize = memory.data((LAYERS + 1) * 8, 16);
const WORDS: usize = memory.data(BLOCK * 8, 16);
const DOUBTFUL: usize = memory.data(BLOCK * 4 + 16, 16);
const CONSTANTS: usize = memory.data<f64>([2, 3]);

function buildLayers(): void {
  let width = TAIL_START;
  let height = Math.exp(-0.5 * width * width);
  store<f64>(WIDTHS, LAYER_AREA / height);
  for (let layer: usize = 1; layer < <usize>LAYERS; layer++) {
    store<f64>(WIDTHS + layer * 8, width);
    store<f64>(HEIGHTS + layer * 8, height);
    height += LAYER_AREA / width;
    width = Math.sqrt(-2 * Math.log(height));
  }
  store<f64>(HEIGHTS + <usize>LAYERS * 8, 1);
}
buildLayers();

function layerOffset(lowBits: u32): usize {
  return (<usize>(lowBits & (LAYERS - 1))) << 3;
}

function drawTail(): f64 {
  let excess: f64;
  do excess = -Math.log(nextUniform()) / TAIL_START;
  while (-2 * Math.log(nextUniform()) < excess * excess);
  return TAIL_START + excess;
}

/** The whole algorithm for one draw, starting from a given word. */
function normalFrom(word: u64): f64 {
  for (; ; word = nextWord()) {
    const layer = layerOffset(<u32>word);
    const x = (reinterpret<f64>((word >> 12) | reinterpret<u64>(2.0)) - 3) * load<f64>(layer, WIDTHS);
    if (abs(x) < load<f64>(layer + 8, WIDTHS)) return x;
    if (layer == 0) return copysign(drawTail(), x);
    const floor = load<f64>(layer, HEIGHTS);
    if (floor + nextUniform() * (load<f64>(layer + 8, HEIGHTS) - floor) < Math.exp(-0.5 * x * x)) return x;
  }
  return unreachable();
}

export function nextNormal(): f64 {
  return normalFrom(nextWord());
}

/** The loop has no branch: the 0.4% of draws that miss a layer's core are listed, and finished afterwards. */
export function fillNormals(target: usize): void {
  fillWords(WORDS);
  const two = v128.load64_splat(CONSTANTS);
  const three = v128.load64_splat(CONSTANTS, 8);
  let listed: usize = 0;
  for (let at: usize = 0; at < COLUMN_BYTES; at += 32) {
    const first = inline.always(drawPair(target, at, two, three));
    const second = inline.always(drawPair(target, at + 16, two, three));
    store<u32>(listed, <u32>at, DOUBTFUL);
    listed += (<usize>v128.any_true(v128.or(first, second))) << 2;
  }
  for (let entry: usize = 0; entry < listed; entry += 4) {
    const start = <usize>load<u32>(entry, DOUBTFUL);
    for (let at = start; at < start + 32; at += 8) store<f64>(target + at, normalFrom(load<u64>(at, WORDS)));
  }
}

/** Stores two candidates, and returns the mask of those outside their layer's core. */
function drawPair(target: usize, at: usize, two: v128, three: v128): v128 {
  const left = v128.load(layerOffset(load<u32>(at, WORDS)), WIDTHS, 8);
  const right = v128.load(layerOffset(load<u32>(at, WORDS + 8)), WIDTHS, 8);
  const position = f64x2.sub(v128.or(i64x2.shr_u(v128.load(at, WORDS), 12), two), three);
  const x = f64x2.mul(position, v128.shuffle<f64>(left, right, 0, 2));
  v128.store(target + at, x);
  return f64x2.ge(f64x2.abs(x), v128.shuffle<f64>(left, right, 1, 3));
}
