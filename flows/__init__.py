"""The stage graph, and the Prefect flows that run it."""
