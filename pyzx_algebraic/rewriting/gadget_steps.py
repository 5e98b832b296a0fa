from .gadget_shapes import gadget_at as gadget_at
