"""What a browser would send for the controls in a piece of HTML."""

from html.parser import HTMLParser


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.sent, self._templates, self._select, self._area = {}, 0, None, None

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self._templates += tag == "template"
        if self._templates:
            return
        if tag == "input" and "name" in found and (found.get("type") != "checkbox" or "checked" in found):
            self.sent[found["name"]] = found.get("value") or ""
        elif tag == "select":
            self._select = found.get("name")
        elif tag == "option" and self._select and (self._select not in self.sent or "selected" in found):
            self.sent[self._select] = found.get("value") or ""
        elif tag == "textarea":
            self._area = found["name"]

    def handle_endtag(self, tag):
        self._templates -= tag == "template"
        self._area = None

    def handle_data(self, data):
        if self._area:
            self.sent[self._area] = data


def sent_by_a_browser(html):
    controls = _Controls()
    controls.feed(html.decode() if isinstance(html, bytes) else html)
    return controls.sent
