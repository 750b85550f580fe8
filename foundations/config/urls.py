"""Each module of pages lists its own routes."""

from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.i18n import JavaScriptCatalog

PAGE_MODULES = [
    "foundations.views.health",
    "foundations.views.sign_in",
    "foundations.views.projects",
    "calculations.views.overview",
]

urlpatterns = [
    *(path("", include(module)) for module in PAGE_MODULES),
    path(
        "messages.js", login_not_required(JavaScriptCatalog.as_view(packages=["foundations"])), name="script-messages"
    ),
]
