web: gunicorn app:server --threads 8 --timeout 120
worker: python -m server.cli worker
release: python -m server.cli migrate
