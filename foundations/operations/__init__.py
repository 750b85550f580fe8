"""Running a site: its database's upgrades, its server, its logs and its backups."""
