"""Register the pages. Each has one short file that arranges components."""

import dash

from pages import changes, collections, explore, importing, not_found, overview, topics


def register_pages() -> None:
    dash.register_page("collections", path="/", title="Collections · Textonic", layout=collections.layout)
    dash.register_page("import", path="/import", title="Import · Textonic", layout=importing.layout)
    dash.register_page("changes", path_template="/c/<name>/changes", title="Changes · Textonic", layout=changes.layout)
    # Dash tries pages by their `order`, then by name, and Explore's template would match these addresses too.
    dash.register_page(
        "overview", path_template="/c/<name>/overview", title="Overview · Textonic", layout=overview.layout, order=1
    )
    dash.register_page(
        "topics", path_template="/c/<name>/topics", title="Topics · Textonic", layout=topics.layout, order=2
    )
    dash.register_page("explore", path_template="/c/<name>", title="Explore · Textonic", layout=explore.layout)
    dash.register_page("not_found_404", path="/404", title="Not found · Textonic", layout=not_found.layout)
