// Stream chosen or dropped files to the server, one request each.
import { byId, create, setProps, waitFor } from "./dom.js";

/** @typedef {{file: File, path: string}} ChosenFile */

/** @param {number} limit The largest file, in bytes. */
export async function startDropZone(limit) {
  const zone = await waitFor(() => document.getElementById("drop-zone"));
  const buttons = [chooser("Choose files", false, limit), chooser("Choose a folder", true, limit)];
  byId("upload-buttons").replaceChildren(...buttons.flat());

  // The whole page takes drops: a near miss would otherwise open the file in the tab.
  addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("dragged-over");
  });
  addEventListener("dragleave", () => zone.classList.remove("dragged-over"));
  addEventListener("drop", async (event) => {
    event.preventDefault();
    zone.classList.remove("dragged-over");
    const dropped = [...(event.dataTransfer?.items ?? [])].map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    upload((await Promise.all(dropped.map(filesIn))).flat(), limit);
  });

  // A reload, or a return from another page, carries on with the same files.
  const { upload: id, title } = Object.fromEntries(new URLSearchParams(location.search));
  if (id) showUploaded(id, title ?? "Documents", title ?? "");
  return true;
}

/**
 * Return a button that opens the browser's dialog for choosing files or a folder.
 * @param {string} label
 * @param {boolean} folder
 * @param {number} limit
 */
function chooser(label, folder, limit) {
  const input = create("input", { type: "file", multiple: true, webkitdirectory: folder, hidden: true });
  input.addEventListener("change", () => {
    upload(
      [...(input.files ?? [])].map((file) => ({ file, path: file.webkitRelativePath || file.name })),
      limit,
    );
    input.value = "";
  });
  const button = create("button", { className: `btn btn-${folder ? "outline-secondary" : "primary"}` }, label);
  button.addEventListener("click", () => input.click());
  return folder ? [button] : [button, input];
}

/**
 * Return all the files in a dropped file or folder.
 * @param {FileSystemEntry | File | null} entry
 * @returns {Promise<ChosenFile[]>}
 */
async function filesIn(entry) {
  if (!entry || entry instanceof File) return entry ? [{ file: entry, path: entry.name }] : [];
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) =>
      /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
    );
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (;;) {
    /** @type {FileSystemEntry[]} A folder is listed a hundred entries at a time. */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return found.flat();
    found.push(...(await Promise.all(batch.map(filesIn))));
  }
}

/**
 * Upload files one after another, with a progress bar.
 * @param {ChosenFile[]} chosen
 * @param {number} limit
 */
async function upload(chosen, limit) {
  if (!chosen.length) return;
  const id = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const bar = create("progress", { max: chosen.reduce((sum, { file }) => sum + file.size, 1), ariaLabel: "Upload" });
  byId("upload-status").replaceChildren("Uploading…", bar);
  setProps("import-problem", { is_open: false });
  setProps("import-form", { hidden: true });
  try {
    const large = chosen.find(({ file }) => file.size > limit);
    if (large)
      throw new Error(`${large.path} is larger than ${(limit / 2 ** 20).toLocaleString("en")} MB, which is the limit.`);
    let sent = 0;
    for (const { file, path } of chosen) {
      await send(
        `/api/uploads/${id}?${new URLSearchParams({ name: path })}`,
        file,
        (bytes) => (bar.value = sent + bytes),
      );
      sent += file.size;
    }
  } catch (error) {
    byId("upload-status").replaceChildren();
    setProps("import-problem", { children: /** @type {Error} */ (error).message, is_open: true });
    return;
  }
  const title =
    chosen[0].path
      .split("/")[0]
      .replace(/(\.\w{1,8}){1,2}$/, "")
      .replaceAll("_", " ") || "Documents";
  history.replaceState(
    null,
    "",
    `?${new URLSearchParams({ ...Object.fromEntries(new URLSearchParams(location.search)), upload: id, title })}`,
  );
  showUploaded(id, title, chosen.length > 1 ? `${chosen.length.toLocaleString("en")} files` : chosen[0].path);
}

/**
 * Show that an upload has finished, and pass its id to Dash.
 * @param {string} id
 * @param {string} title
 * @param {string} description
 */
function showUploaded(id, title, description) {
  byId("drop-zone").classList.add("uploaded");
  byId("upload-status").replaceChildren(description);
  setProps("upload", { data: { id, title } });
}

/**
 * Upload one file. It uses XMLHttpRequest, because fetch cannot report an upload's progress.
 * @param {string} address
 * @param {File} file
 * @param {(bytes: number) => void} onProgress
 */
function send(address, file, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("PUT", address);
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onerror = () => reject(new Error(`${file.name} could not be sent. Check the connection and try again.`));
    request.onload = () => {
      const reason =
        request.status === 400 ? request.responseText : `The server refused ${file.name} (${request.status}).`;
      if (request.status < 300) resolve(undefined);
      else reject(new Error(reason));
    };
    request.send(file);
  });
}
