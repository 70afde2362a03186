web: gunicorn app:server --threads 8 --timeout 120
