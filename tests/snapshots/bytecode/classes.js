class Point extends Object {
  #x = 0;
  static origin = null;
  constructor(x) { super(); this.#x = x; }
  #check() { return super.valueOf(); }
  get x() { return this.#check() && this.#x; }
}
