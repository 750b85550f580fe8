"""The REST API. Pydantic models check what comes in, and DRF serializers shape what goes out.

A module of routes sets `ROUTES = {"things": ThingViewSet}` and has a line in `foundations/config/urls.py`.
"""
