/**
 * @typedef {object} Period
 * @property {string} key As in links.
 * @property {string} name As people write it.
 * @property {number} first The first period in its frame.
 * @property {number} last Its own place on the timeline.
 * @property {string} start Its first day.
 * @property {string} end Its last day.
 *
 * @typedef {object} Setup What components/view_state.py tells the page.
 * @property {string} name
 * @property {string} title
 * @property {string} api Where the collection's arrays are.
 * @property {string} query The link's query string, without what could not be used.
 * @property {string[]} stores
 * @property {Record<string, string[]>} ignoredKeys For each store, and more, the keys that it leaves out.
 * @property {Record<string, string>} defaults Of the settings.
 * @property {Period[]} periods
 * @property {Period} undated
 * @property {Record<string, string>} highlights The colour of each key.
 * @property {boolean} hasPictures
 * @property {boolean} isPart Whether it is a map of a selection.
 */
export {};
