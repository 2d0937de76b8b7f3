/** A way to learn classes from rows of numbers, with its settings. */
export type Learner =
  | { readonly kind: 'tree'; readonly maxDepth: number; readonly bins: number }
  | { readonly kind: 'forest'; readonly trees: number; readonly maxDepth: number; readonly bins: number }
  | { readonly kind: 'logistic' };
