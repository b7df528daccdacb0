"""The Celery worker, and the warden that recovers lost work."""
