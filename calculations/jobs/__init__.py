"""Saved runs: save the job, ring on commit, claim atomically, run idempotently, requeue what went stale."""
