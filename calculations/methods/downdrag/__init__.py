"""Negative skin friction: the drag of settling ground on a pile."""
