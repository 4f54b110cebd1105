export interface BBox {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** A node of a tree as rbush saves it. The children of a leaf are the items. */
export interface RBushNode<T> extends BBox {
  children: (RBushNode<T> | T)[];
  height: number;
  leaf: boolean;
}
