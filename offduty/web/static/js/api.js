// Requests to offduty, and files to and from the browser.

const MOST_MEGABYTES = 10;
const UNREACHABLE =
  "offduty is not answering, so that was not saved. Start it again with “offduty serve”.";

/** Faults with their places. `status` is 0 if no answer came. */
export class Refusal extends Error {
  constructor({ source, faults }, status = 400) {
    super(faults[0].message);
    Object.assign(this, { source, faults, status });
  }
}

const refusal = (message, status, source) => new Refusal({ source, faults: [{ message }] }, status);

// Every tab shares the key, so an old one works again once a restarted offduty has opened another.
let ownKey = "";

export function keepKey(key) {
  ownKey = key;
  try {
    localStorage.setItem("offduty-key", key);
  } catch {} // storage is switched off
}

function key() {
  try {
    return localStorage.getItem("offduty-key") ?? ownKey;
  } catch {
    return ownKey;
  }
}

async function send(method, path, body) {
  const headers = { "Content-Type": "application/json", "Offduty-Key": key() };
  const options = { method, headers, body: JSON.stringify(body) };
  const response = await fetch(`/api/home/${path}`, options).catch(() => {
    throw refusal(UNREACHABLE, 0);
  });
  if (response.ok) return response;
  const unread = { faults: [{ message: response.statusText }] };
  throw new Refusal(await response.json().catch(() => unread), response.status);
}

export const get = async (path) => (await send("GET", path)).json();
export const post = async (path, body) => (await send("POST", path, body)).json();
export const remove = (path, body) => send("DELETE", path, body);

/** For the browser's own Print, which waits for no promise. */
export function getAtOnce(path) {
  const request = new XMLHttpRequest();
  request.open("GET", `/api/home/${path}`, false);
  request.setRequestHeader("Offduty-Key", key());
  request.send();
  const answer = JSON.parse(request.responseText);
  if (request.status !== 200) throw new Refusal(answer, request.status);
  return answer;
}

/** A file as a request's field. */
export async function packed(file) {
  if (file.size > MOST_MEGABYTES * 2 ** 20) {
    throw refusal(`It is over the limit of ${MOST_MEGABYTES} MB. Make it smaller.`, 413, file.name);
  }
  const content = await new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(file.size ? reader.result.split(",").pop() : "");
    reader.onerror = () =>
      reject(refusal("It cannot be read. Choose one file, not a folder.", 400, file.name));
    reader.readAsDataURL(file);
  });
  return { name: file.name, content };
}

export async function download(path, name) {
  const href = URL.createObjectURL(await (await send("GET", path)).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function chooseFile(accept, use) {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  input.onchange = () => input.files[0] && use(input.files[0]);
  input.click();
}
