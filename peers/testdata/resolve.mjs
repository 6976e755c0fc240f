// Reads [{Text, Base}] and writes where Node's URL says that each leads.
import { readFileSync } from "node:fs";

function resolve({ Text, Base }) {
  try {
    const { protocol, host, pathname, search, hash } = new URL(Text, Base);
    return { protocol, host, pathname, search, hash };
  } catch {
    return {};
  }
}

process.stdout.write(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(resolve)));
