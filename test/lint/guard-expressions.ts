/** Random guard expressions as source. Most operands have the type that their place wants. */
import fc from "fast-check";

type Source = fc.Arbitrary<string>;

const words = (text: string): Source => fc.constantFrom(...text.split(" "));
const listed = (item: Source, maxLength = 3): Source =>
  fc.array(item, { maxLength }).map((items) => items.join(", "));

function source(texts: TemplateStringsArray, ...parts: Source[]): Source {
  return fc.tuple(...parts).map((values) => String.raw({ raw: texts }, ...values));
}

const INTEGER = words(
  "0 1 1 2 2 3 (-1) (-7) 8 255 $a 16#D800 128512 9007199254740993 (-18446744073709551616)",
);
const FLOAT = words("1.0 2.0 0.5 2.5 (-2.5) 0.1 3.0e-6 2049.0 7.0e4 9007199254740992.0 1.0e308");
const ATOM = words("a a b ab true false 'B' '' 'ｚ' '😀'");
const SMALL = words("0 1 1 2 2 3 (-1)");
const COMPARISON = words("== /= =:= =/= < =< > >=");
const TYPE_TEST = words(
  "is_atom is_binary is_bitstring is_boolean is_float is_function is_integer is_list is_map " +
    "is_number is_pid is_port is_reference is_tuple",
);
const SPECIFIER = words(
  "integer float binary bytes bits bitstring utf8 utf16 utf32 big little signed unsigned unit:4 unit:0 odd",
);
const ERLANG = fc.constantFrom("", "", "erlang:");
const ODD = words(
  "self() Unbound #r.a defined(ON) defined(off) defined(1) ([]++[]) lists:sum([]) is_atom(node()) " +
    "is_atom(node(self())) node(a) atom_to_list(a) (catch(1)) (X=1)",
);

/** Leaves out what this release treats otherwise than OTP 29. */
export function guardExpressions(release: number): Source {
  const since = (first: number, ...sources: Source[]) => (release >= first ? sources : []);

  function upTo(depth: number): Record<string, Source> {
    const leaves = {
      integer: INTEGER,
      number: fc.oneof(INTEGER, FLOAT, ...since(27, words("0.0 (-0.0)"))),
      boolean: words("true false"),
      list: fc.constantFrom("[]", '"a"', '"a" "b"', '"é😀"', "[1]", "[1.0]", "[1 | 2]"),
      tuple: fc.constantFrom("{}", "{a}", "{a, 1}", "{a, 1.0}", "{1, 1}"),
      map: fc.constantFrom("#{}", "#{a => 1}", "#{a => 1.0}", "#{1 => a, b => 2}", "#{0.5 => a}"),
      binary: fc.constantFrom("<<>>", "<<1>>", '<<"abc">>', "<<1, 2>>"),
      bits: words("<<1:1>> <<0:3>> <<1>> <<258:12>>"),
    };
    if (depth === 0) return { ...leaves, any: fc.oneof(ATOM, ...Object.values(leaves)) };

    const below = upTo(depth - 1);
    const { any } = below;
    const mostly = (usual: Source) => fc.oneof({ arbitrary: usual, weight: 12 }, any);
    const [integer, number, boolean, list, tuple, map, bits] =
      "integer number boolean list tuple map bits".split(" ").map((type) => mostly(below[type]));
    const key = fc.oneof(words("a b 1 1.0"), any);
    const size = words("0 1 3 8 12 16 32 64 (-1) a all");
    const order = words("big little");
    const segment = fc.oneof(
      source`(${integer})`,
      source`(${integer}):${size}/${order}`,
      source`(${number}):${words("16 32 64 8")}/float-${order}`,
      source`${fc.oneof(INTEGER, words('"" "é😀"'))}/${words("utf8 utf16 utf32")}-${order}`,
      source`(${bits})/${words("binary bits")}`,
      source`(${bits}):${size}/${words("binary bits")}`,
      source`(${any})${fc.constantFrom("", ":2", ":8")}/${SPECIFIER}-${SPECIFIER}`,
    );
    const part = release >= 29 ? bits : leaves.binary;
    const made = {
      integer: [
        source`(${integer} ${words("+ - * div rem band bor bxor")} ${integer})`,
        source`(${integer} ${words("bsl bsr")} ${words("0 1 70 (-3)")})`,
        source`(${words("bnot - +")} ${integer})`,
        source`${ERLANG}${words("ceil floor round trunc")}(${number})`,
        source`${ERLANG}length(${list})`,
        source`${ERLANG}${words("size tuple_size")}(${tuple})`,
        source`${ERLANG}${words("size bit_size byte_size")}(${bits})`,
        source`${ERLANG}map_size(${map})`,
      ],
      number: [
        source`(${number} ${words("+ - * /")} ${number})`,
        source`${words("abs float - + erlang:'-'")}(${number})`,
      ],
      boolean: [
        source`(${any} ${COMPARISON} ${any})`,
        ...[number, list, tuple, map, bits, ATOM].map(
          (each) => source`(${each} ${COMPARISON} ${each})`,
        ),
        source`erlang:'${COMPARISON}'(${any}, ${any})`,
        source`(${boolean} ${words("and or xor andalso orelse")} ${boolean})`,
        source`(not ${boolean})`,
        source`${ERLANG}${TYPE_TEST}(${any})`,
        source`is_function(${any}, ${number})`,
        source`is_map_key(${key}, ${map})`,
        source`is_record(${tuple}, ${mostly(ATOM)})`,
        source`is_record(${tuple}, ${mostly(ATOM)}, ${INTEGER})`,
        ...since(
          29,
          source`is_integer(${number}, ${integer}, ${integer})`,
          source`is_record(${any})`,
          source`is_record(${tuple}, ${any}, ${any})`,
        ),
      ],
      list: [source`[${listed(any)}]`, source`[${any} | ${list}]`, source`tl(${list})`],
      tuple: [source`{${listed(any)}}`],
      map: [
        source`#{${listed(source`${key} ${words("=> => => => :=")} ${any}`)}}`,
        source`(${map})#{${listed(source`${key} ${words("=> :=")} ${any}`, 2)}}`,
      ],
      bits: [
        source`<< ${listed(segment, 2)} >>`,
        source`<< ${segment} >>`,
        source`binary_part(${part}, ${SMALL}, ${SMALL})`,
        source`binary_part(${part}, ${mostly(source`{${SMALL}, ${SMALL}}`)})`,
      ],
    };
    const others = [
      ODD,
      source`hd(${list})`,
      source`element(${mostly(SMALL)}, ${tuple})`,
      source`map_get(${key}, ${map})`,
      ...since(26, source`${words("min max")}(${any}, ${any})`),
    ];
    const typed = Object.entries(made).map(([type, ways]) => [
      type,
      fc.oneof(below[type], fc.oneof(...ways)),
    ]);
    const fresh = fc.oneof(...Object.values(made).flat(), ...others);
    return { ...Object.fromEntries(typed), any: fc.oneof(any, fresh), fresh, segment };
  }

  return fc.oneof(upTo(1).fresh, upTo(2).fresh, upTo(3).fresh, source`<< ${upTo(1).segment} >>`);
}
