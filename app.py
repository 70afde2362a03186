"""Create the Dash app. `gunicorn app:server` runs it."""

import dash

from components.overview.grid_script import DashWithLazyGrid
from components.shell import ADDRESS, INDEX_PAGE, show_failure
from pages import register_pages
from server.access.guard import guard
from server.api.routes import api
from server.jobs.background import background_manager
from server.jobs.demo import start_demo
from server.logs import start_logging
from server.routes import routes
from server.routes.late_answers import with_late_answers
from server.settings import ROOT, wants_demo
from server.tuning import tune_for_serving
from server.webhook.retrying import keep_retrying

tune_for_serving()
start_logging()
app = DashWithLazyGrid(
    __name__,
    title="Textonic",
    update_title="",
    index_string=INDEX_PAGE,
    assets_folder=str(ROOT / "assets"),
    assets_path_ignore=["js", "vendor"],  # modules are imported on demand, and Bootstrap must come first
    external_stylesheets=["/assets/vendor/bootstrap.min.css"],
    use_pages=True,
    pages_folder="",
    routing_callback_inputs=ADDRESS,
    suppress_callback_exceptions=True,
    background_callback_manager=background_manager(),
    on_error=show_failure,
    compress=True,
)
register_pages()
app.layout = dash.page_container

server = app.server
server.register_blueprint(routes)
server.register_blueprint(api)
server.before_request(keep_retrying)
guard(app)
server.wsgi_app = with_late_answers(server.wsgi_app)

if wants_demo():
    start_demo()
