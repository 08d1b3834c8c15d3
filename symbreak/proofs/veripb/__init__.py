"""Steps as a proof in format 3 of the checker VeriPB."""
