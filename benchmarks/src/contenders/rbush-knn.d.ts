declare module 'rbush-knn' {
  import type RBush from 'rbush';

  export default function knn<Item>(tree: RBush<Item>, x: number, y: number, k: number): Item[];
}
