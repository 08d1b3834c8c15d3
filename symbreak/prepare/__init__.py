"""The stages that prepare a problem for any goal. `pipeline.prepare` joins them."""
