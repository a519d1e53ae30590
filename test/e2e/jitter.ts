// Makes a page late in the ways that another machine may be, so that races show here. JITTER=1 npm test -- test/e2e

/** Runs in the page. Its storage opens only once the promise of its function `beforeStorage` has resolved. */
export function holdBackStorage() {
  const open = indexedDB.open.bind(indexedDB);
  indexedDB.open = (...words) => {
    const request = open(...words);
    return Object.defineProperty(request, 'onsuccess', {
      configurable: true,
      set(listener) {
        request.addEventListener('success', () => void window.beforeStorage().then(listener));
      },
    });
  };
}

/** Runs in the page. Each page draws how late its storage, requests, frames and engine are, from none to much. */
function delay(seed) {
  let state = seed;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pause = (most) => {
    const limit = random() < 0.3 ? 0 : most;
    return () => new Promise((done) => setTimeout(done, limit * random() ** 2));
  };
  /** Late, but in order. */
  const queue = (most) => {
    const wait = pause(most);
    let last = Promise.resolve();
    return (action) => void (last = Promise.all([last, wait()]).then(action).catch(reportError));
  };
  random();

  window.beforeStorage = pause(1500);

  const [request, fetchNow] = [pause(400), fetch];
  window.fetch = (...words) => request().then(() => fetchNow(...words));

  const [frame, nextFrame, waiting] = [pause(150), requestAnimationFrame, new Map()];
  let [lastId, asked] = [0, false];
  const draw = (time) => {
    asked = false;
    for (const [id, callback] of Array.from(waiting)) if (waiting.delete(id)) callback(time);
  };
  window.cancelAnimationFrame = (id) => void waiting.delete(id);
  window.requestAnimationFrame = (callback) => {
    if (!asked) void frame().then(() => nextFrame(draw));
    asked = true;
    waiting.set(++lastId, callback);
    return lastId;
  };

  const answer = queue(200);
  const listen = Reflect.get(EventTarget.prototype, 'addEventListener');
  for (const { prototype } of [Worker, MessagePort]) {
    prototype.addEventListener = function (type, listener, options) {
      listen.call(this, type, type === 'message' ? (event) => answer(() => listener(event)) : listener, options);
    };
  }
}

let pages = 0;

/** Does nothing unless the variable JITTER holds a seed. */
export async function jitter(context) {
  if (!process.env.JITTER) return;
  await context.addInitScript(holdBackStorage);
  await context.addInitScript(delay, Math.imul(1000 * Number(process.env.JITTER) + pages++, 0x9e3779b1));
}
