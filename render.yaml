services:
  - type: web
    name: textonic
    runtime: python
    plan: starter
    buildCommand: pip install --no-deps -r requirements.txt && bin/post_compile
    preDeployCommand: python -m server.cli migrate
    startCommand: gunicorn app:server --threads 8 --timeout 120
    healthCheckPath: /healthz
    envVars:
      - key: DATABASE_URL
        fromDatabase: { name: textonic-data, property: connectionString }
      - key: TEXTONIC_MODELS
        value: .models
      - key: REDIS_URL
        fromService: { type: keyvalue, name: textonic-queue, property: connectionString }
      - key: TEXTONIC_PASSWORD
        sync: false

  - type: worker
    name: textonic-worker
    runtime: python
    plan: standard
    buildCommand: pip install --no-deps -r requirements.txt && bin/post_compile
    startCommand: python -m server.cli worker
    envVars:
      - key: DATABASE_URL
        fromDatabase: { name: textonic-data, property: connectionString }
      - key: TEXTONIC_MODELS
        value: .models
      - key: REDIS_URL
        fromService: { type: keyvalue, name: textonic-queue, property: connectionString }

  - type: keyvalue
    name: textonic-queue
    ipAllowList: []
    maxmemoryPolicy: noeviction

databases:
  - name: textonic-data
    ipAllowList: []
