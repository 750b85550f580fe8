"""The pages of checking and sign-off."""
