"""Forms and read-only sheets, both derived from the typed models of `foundations.domain.schema`."""
