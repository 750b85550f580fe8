"""The pages of the site: people, projects, borings and piles."""
