"""Decides what each column means. Where a wrong guess could pass unseen, it asks instead."""
