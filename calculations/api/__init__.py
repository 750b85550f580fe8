"""The routes of methods, calculations, revisions and jobs. `foundations.api` has what they share."""
