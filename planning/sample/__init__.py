"""A made-up commercial printer, to try Makeready on and to show how a workbook is filled in."""

from planning.sample._orders import sample_shop, template_workbook

__all__ = ["sample_shop", "template_workbook"]
