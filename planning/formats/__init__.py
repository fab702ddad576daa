"""Shops from files, and shops and plans to files."""

from planning.formats._importing import ShopImport, import_shop, read_shop
from planning.formats._job_lists import read_job_list
from planning.formats._plan_tables import plan_csv, plan_workbook
from planning.formats._shop_tables import shop_workbook

__all__ = ["ShopImport", "import_shop", "plan_csv", "plan_workbook", "read_job_list", "read_shop", "shop_workbook"]
