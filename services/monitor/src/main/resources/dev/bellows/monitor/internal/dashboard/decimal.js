/** An exact number, `units / 10^scale`. Weights go up to 2^63, and a double is exact only to 2^53. */
export class Decimal {
  constructor(units, scale) {
    this.units = units;
    this.scale = scale;
  }

  /** Reads a number in JSON's syntax. */
  static parse(text) {
    const [, whole, fraction = '', exponent = 0] = /^(-?\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i.exec(text);
    const scale = fraction.length - Number(exponent);
    const units = BigInt(whole + fraction);
    return scale < 0 ? new Decimal(units * 10n ** BigInt(-scale), 0) : new Decimal(units, scale);
  }

  minus(other) {
    const scale = Math.max(this.scale, other.scale);
    const widened = (number) => number.units * 10n ** BigInt(scale - number.scale);
    return new Decimal(widened(this) - widened(other), scale).#trimmed();
  }

  #trimmed() {
    return this.scale > 0 && this.units % 10n === 0n ? new Decimal(this.units / 10n, this.scale - 1).#trimmed() : this;
  }

  sign() {
    return (this.units > 0n) - (this.units < 0n);
  }

  /** Divides exactly before it rounds, since either number may lie beyond the range of a double. */
  over(other) {
    const digits = 20 + String(other.units).length;
    return Number(`${(this.units * 10n ** BigInt(digits)) / other.units}e${other.scale - this.scale - digits}`);
  }

  toString() {
    const sign = this.units < 0n ? '-' : '';
    const digits = String(this.units).slice(sign.length).padStart(this.scale + 1, '0');
    const point = digits.length - this.scale;
    return sign + digits.slice(0, point) + (this.scale ? `.${digits.slice(point)}` : '');
  }
}
