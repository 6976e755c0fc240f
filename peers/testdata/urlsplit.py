"""Reads [{Text}] and writes what urllib.parse makes of each."""

import json
import sys
from urllib.parse import urlsplit


def read(text):
    try:
        url = urlsplit(text)
        return {
            "protocol": url.scheme + ":",
            "hostname": url.hostname or "",
            "port": str(url.port or ""),
            "pathname": url.path,
        }
    except ValueError:
        return {"failure": True}


json.dump([read(question["Text"]) for question in json.load(sys.stdin)], sys.stdout)
