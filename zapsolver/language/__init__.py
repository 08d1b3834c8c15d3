"""The input language of ZAP III, appendix B: from text to augmented clauses."""
