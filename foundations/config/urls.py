"""Each module of pages lists its own routes."""

from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.i18n import JavaScriptCatalog

from foundations.api import errors
from foundations.api.router import api_urls
from foundations.views import faults

PAGE_MODULES = [
    "foundations.views.health",
    "foundations.views.sign_in",
    "foundations.views.joining",
    "foundations.views.passwords",
    "foundations.views.account",
    "foundations.views.site_accounts",
    "foundations.views.members",
    "foundations.views.projects",
    "foundations.views.borings",
    "foundations.views.boring_import",
    "foundations.views.boring_editor",
    "foundations.views.pile_types",
    "foundations.views.piles",
    "foundations.views.schedule",
    "calculations.views.overview",
    "calculations.views.pile",
    "calculations.views.calculations",
    "calculations.views.calculation_form",
    "calculations.views.revisions",
    "calculations.views.comparisons",
    "calculations.views.site",
    "calculations.views.site_run",
    "calculations.views.adoption",
    "calculations.views.jobs",
    "calculations.views.methods",
    "calculations.views.load_tests",
    "calculations.views.load_test_import",
    "calculations.views.curve_sets",
    "calculations.views.measured_layers",
    "calculations.views.reports",
    "calculations.views.review.lists",
    "calculations.views.review.submitting",
    "calculations.views.review.submission",
    "calculations.views.review.item",
    "calculations.views.review.actions",
]
API_MODULES = [
    "foundations.api.schema",
    "foundations.api.accounts",
    "foundations.api.projects",
    "foundations.api.people",
    "foundations.api.borings",
    "foundations.api.piles",
    "foundations.api.schedule",
    "calculations.api.methods",
    "calculations.api.calculations",
    "calculations.api.comparisons",
    "calculations.api.revisions",
    "calculations.api.reports",
    "calculations.api.jobs",
    "calculations.api.site",
    "calculations.api.submissions",
    "calculations.api.comments",
    "calculations.api.measurements",
]

urlpatterns = [
    path("api/v1/", include((api_urls(API_MODULES), "api"))),
    *(path("", include(module)) for module in PAGE_MODULES),
    path(
        "messages.js", login_not_required(JavaScriptCatalog.as_view(packages=["foundations"])), name="script-messages"
    ),
]

handler400, handler404, handler500 = faults.bad_request, errors.not_found, faults.server_error
