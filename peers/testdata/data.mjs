// Reads a list of data: URLs and writes the type and the bytes of each.
import { readFileSync } from "node:fs";

async function read(text) {
  try {
    const url = new URL(text);
    // fetch only decodes a data: URL. Anything else would reach the network.
    if (url.protocol !== "data:") return { type: "not a data: URL" };
    const response = await fetch(url);
    const content = Buffer.from(await response.arrayBuffer()).toString("base64");
    return { type: response.headers.get("content-type"), content };
  } catch {
    return { type: "refused" };
  }
}

const answers = [];
for (const text of JSON.parse(readFileSync(0, "utf8"))) answers.push(await read(text));
process.stdout.write(JSON.stringify(answers));
