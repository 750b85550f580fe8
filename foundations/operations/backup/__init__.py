"""A backup is a zip file: a manifest, and one file of JSON lines for each table.

The tables are taken from the migrations that the database has had, never from today's models. So a new model needs no
change here, and a later release restores a backup by building the tables as they were and then migrating.
"""
