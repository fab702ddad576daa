"""Submitting a page's form as a browser would."""

from html.parser import HTMLParser


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.select, self.area = {}, None, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "select":
            self.select = given["name"]
        elif tag == "textarea":
            self.area = given["name"]
        elif tag == "option" and "selected" in given:
            self.values[self.select] = [given["value"]]
        elif (
            tag == "input"
            and "name" in given
            and ("checked" in given or given.get("type") not in ("checkbox", "radio"))
        ):
            self.values.setdefault(given["name"], []).append(given.get("value") or "")

    def handle_data(self, data):
        if self.area:
            self.values[self.area] = [data.removeprefix("\n")]

    def handle_endtag(self, tag):
        self.area = None


def fields_of(response):
    parser = _Fields()
    parser.feed(response.text)
    return parser.values


def submit(client, url, changes=None):
    return client.post(url, fields_of(client.get(url)) | (changes or {}))
