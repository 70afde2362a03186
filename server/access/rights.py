"""What each route and each callback needs. One that is not listed is refused, and a test fails."""

from server.access.visitor import Role

_ANYONE_ROUTES = """
    / /<path:path> /_dash-component-suites/<string:package_name>/<path:fingerprinted_path> /_dash-dependencies
    /_dash-layout /_dash-update-component /_favicon.ico /_reload-hash /assets/<path:filename> /static/<path:filename>
    /healthz /login /login/oidc /login/callback /logout /p/<token> /v/<slug>
"""
# The shelf decides what each of these, and each callback below, may read.
_READING = """
    best came-from card colouring division documents.csv documents.xlsx briefing.pptx boards boards/<key>
    designs/<key> entities frames/<int:period> headings holders map marked matches mosaic.webp occurrences row
    rows/<int:row> selected selections sides thumbnail.png words
"""
_API = "/api/c/<name>/<version>/"

ROUTES = (
    dict.fromkeys(_ANYONE_ROUTES.split(), Role.STRANGER)
    | {_API + ending: Role.STRANGER for ending in _READING.split()}
    | dict.fromkeys([f"{_API}designs", "/api/uploads/<upload>"], Role.EDITOR)
)

_READING_CALLBACKS = """
    chips.update chips.update_shared cloud.update cloud.suggest collection_cards.update documents.update
    filter_rail.update findings.update highlights.update job_list.update job_list.open_when_built saved.update
    timeline.update dash.update
"""
_EDITING_CALLBACKS = """
    entity_editor.open_editor entity_editor.save import_form.read import_form.build job_list.stop manage.open_dialog
    manage.rename manage.limit manage.rework manage.ask manage.delete part_map.map_part saved.change
    topic_editor.open_editor topic_editor.save
"""
CALLBACKS = dict.fromkeys(_READING_CALLBACKS.split(), Role.STRANGER) | dict.fromkeys(
    _EDITING_CALLBACKS.split(), Role.EDITOR
)
"""By module and function. `dash.update` is the router of pages, which check for themselves."""
