"""Register the pages. Each has one short file that arranges components."""

import dash

from pages import changes, collections, explore, importing, not_found


def register_pages() -> None:
    dash.register_page("collections", path="/", title="Collections · Textonic", layout=collections.layout)
    dash.register_page("import", path="/import", title="Import · Textonic", layout=importing.layout)
    dash.register_page("changes", path_template="/c/<name>/changes", title="Changes · Textonic", layout=changes.layout)
    dash.register_page("explore", path_template="/c/<name>", title="Explore · Textonic", layout=explore.layout)
    dash.register_page("not_found_404", path="/404", title="Not found · Textonic", layout=not_found.layout)
