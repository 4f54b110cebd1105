import { Meta, type PageVisitor, type Segment, WordVector } from '@quoin/core/kit';

/** The words of the meta page. */
export const Root = {
  Pieces: Meta.Structure,
  LastPiece: Meta.Structure + 2,
  FreePiece: Meta.Structure + 3,
  /** The meta page of the tree of boxes. */
  Tree: Meta.Structure + 4,
  /** A double that no key exceeds. */
  GreatestKey: Meta.Structure + 6,
} as const;

/** A piece is one of the boxes of a feature, and its number is the box's key in the tree. These are its words. */
export const enum Piece {
  /** A double: the feature's key. */
  Key,
  /** A double: a random number that tells this state of the feature from every other, for the threads that cache it. */
  Stamp = 2,
  /** The feature's record in the heap. */
  Record = 4,
  First,
  /** The feature's next piece, or the next free one. */
  Next,
  Form,
  Words,
}

export const enum Form {
  Free,
  /** The one piece of a feature with no points, which is not in the tree. */
  Nowhere,
  /** The one piece of a feature that is a single point, so that its box answers for it. */
  Point,
  Only,
  OneOfSeveral,
}

/** The table of pieces. They are numbered from 1. */
export class Pieces {
  private readonly segment: Segment;
  private readonly words: WordVector;

  constructor(segment: Segment) {
    this.segment = segment;
    this.words = new WordVector(segment, Root.Pieces, true);
  }

  get last(): number {
    return this.segment.metaWord(Root.LastPiece);
  }

  /** The address of a piece's words. */
  find(piece: number): number {
    return this.words.find(Piece.Words * piece);
  }

  word(piece: number, word: Piece): number {
    const at = this.find(piece);
    return this.segment.i32[at + word];
  }

  /** Takes the pieces of a feature, and returns the first. */
  add(count: number, form: Form, key: number, record: number): number {
    const { segment } = this;
    const stamp = Math.random();
    const first = this.take();
    for (let piece = first, left = count; piece !== 0; ) {
      const next = --left > 0 ? this.take() : 0;
      const at = this.words.edit(Piece.Words * piece);
      const { i32, f64 } = segment;
      f64[(at + Piece.Key) >> 1] = key;
      f64[(at + Piece.Stamp) >> 1] = stamp;
      i32[at + Piece.Record] = record;
      i32[at + Piece.First] = first;
      i32[at + Piece.Next] = next;
      i32[at + Piece.Form] = form;
      piece = next;
    }
    return first;
  }

  free(piece: number): void {
    const { segment, words } = this;
    words.set(Piece.Words * piece + Piece.Form, Form.Free);
    words.set(Piece.Words * piece + Piece.Next, segment.metaWord(Root.FreePiece));
    segment.setMetaWord(Root.FreePiece, piece);
  }

  /** How many are free, or -1 if their list is broken. */
  check(visit: PageVisitor): number {
    const { last } = this;
    this.words.visitPages(visit);
    let free = 0;
    for (let piece = this.segment.metaWord(Root.FreePiece); piece !== 0; piece = this.word(piece, Piece.Next)) {
      if (piece < 0 || piece > last || ++free > last || this.word(piece, Piece.Form) !== Form.Free) return -1;
    }
    return free;
  }

  private take(): number {
    const { segment } = this;
    const free = segment.metaWord(Root.FreePiece);
    if (free !== 0) segment.setMetaWord(Root.FreePiece, this.word(free, Piece.Next));
    else segment.setMetaWord(Root.LastPiece, this.last + 1);
    return free || this.last;
  }
}
