"""Accounts, members and invitations: the actions that pages and API share."""

from foundations.people.first_admin import first_admin_link_path

__all__ = ["first_admin_link_path"]
