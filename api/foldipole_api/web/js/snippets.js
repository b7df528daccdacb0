// A request as code to run. The key stays in the environment, so that a snippet can be shared.

const serviceUrl = () => new URL(".", location.href).href.replace(/\/$/, "");

const shellQuoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

// A quoted here-document expands nothing, and no line of JSON can be its end mark.
export const asCurl = (request) =>
  [
    `curl -sS --fail-with-body --globoff ${shellQuoted(`${serviceUrl()}/v1/jobs?wait=3600`)} \\`,
    `  -H "Authorization: Bearer $FOLDIPOLE_API_KEY" \\`,
    `  -H 'Content-Type: application/json' --data-binary @- <<'END'`,
    JSON.stringify(withoutBlanks(request), null, 2),
    "END\n",
  ].join("\n");

export const asPython = (request) =>
  [
    "import os\n",
    "import foldipole\n",
    `request = ${pythonLiteral(withoutBlanks(request), "")}`,
    `client = foldipole.Client(${JSON.stringify(serviceUrl())}, os.environ["FOLDIPOLE_API_KEY"])`,
    "result = client.analyze(request)",
    "print(result)\n",
  ].join("\n");

function pythonLiteral(value, indent) {
  if (typeof value === "boolean") return value ? "True" : "False";
  // Every escape that JSON.stringify writes means the same in Python.
  if (typeof value !== "object") return JSON.stringify(value);
  const inner = `${indent}    `;
  const isList = Array.isArray(value);
  const line = ([name, item]) =>
    `${inner}${isList ? "" : `${JSON.stringify(name)}: `}${pythonLiteral(item, inner)},\n`;
  return `${isList ? "[" : "{"}\n${Object.entries(value).map(line).join("")}${indent}${isList ? "]" : "}"}`;
}

const withoutBlanks = (request) =>
  JSON.parse(JSON.stringify(request, (_, value) => value ?? undefined));
