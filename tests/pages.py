"""A page as its reader sees it."""

from html.parser import HTMLParser

HOSTILE = 'Zoë */ <b>"</style></title><script>alert(1)</script>{{ 7*7 }}\\'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.pieces = [], []
        self.feed(html)
        self.text = " ".join("".join(self.pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_endtag(self, tag):
        if tag in ("p", "td", "th", "h3", "dt"):
            self.pieces.append(" ")

    def handle_data(self, data):
        if self.lasttag != "style":
            self.pieces.append(data)

    def bars(self, kind):
        return [found for tag, found in self.tags if tag == "rect" and found["class"] == kind]
