// Draws the API's operations with Swagger UI, and gives it the language and the labels it lacks.

const operations = document.getElementById("operations");

const labels = new Map(Object.entries(JSON.parse(document.getElementById("labels").textContent)));
// These hold records and the names of the API, which must stay as they are.
const DATA = "pre, code, textarea, .json-schema-2020-12__title, td .parameter__name";

function translate() {
  const texts = document.createTreeWalker(operations, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const node = texts.currentNode;
    // An objection to a parameter begins with “For 'its name': ”.
    const english = node.data.trim().replace(/^For ('[^']*'): (.*)\.$/, "$2");
    const label = labels.get(english);
    if (label && label !== english && !node.parentElement.closest(DATA)) {
      node.data = node.data.replace(english, label).replace(/^For (?=')/, "");
    }
  }
  for (const name of ["aria-label", "title"]) {
    for (const element of operations.querySelectorAll(`[${name}]`)) {
      const label = labels.get(element.getAttribute(name));
      if (label) element.setAttribute(name, label);
    }
  }
}

function makeAccessible() {
  const mends = [
    [".close-modal", "aria-label", labels.get("Close")],
    [".copy-to-clipboard button", "aria-label", labels.get("Copy to clipboard")],
    [".examples-select-element", "aria-label", labels.get("Examples")],
    ["textarea.body-param__text", "aria-label", labels.get("Request body")],
    ["pre.microlight", "tabindex", "0"],
    ["thead td", "role", "columnheader"],
  ];
  for (const [selector, name, value] of mends) {
    for (const element of operations.querySelectorAll(`${selector}:not([${name}])`)) {
      element.setAttribute(name, value);
    }
  }
}

function hideEmptyDefaults() {
  for (const line of operations.querySelectorAll(".parameter__default")) {
    line.hidden = line.textContent.trim().endsWith(":");
  }
}

new MutationObserver(() => {
  translate();
  hideEmptyDefaults();
  makeAccessible();
}).observe(operations, {
  childList: true,
  characterData: true,
  subtree: true,
});

window.SwaggerUIBundle({
  domNode: operations,
  url: operations.dataset.description,
  // A deep link would stand inside its operation's button, where screen readers cannot name it.
  deepLinking: false,
  defaultModelsExpandDepth: 0,
  // Some of its colours are too pale to read.
  syntaxHighlight: false,
  // Or it would send our address to swagger.io.
  validatorUrl: null,
});
