/**
 * Functions of OTP that are quiet: whatever they are given, they return a value of a known kind or
 * raise an error. None throws, exits, calls a fun, or hands back a term of its caller's, which might be
 * `{'EXIT', _}`. A test calls each with all sorts of arguments.
 */
import { type FunctionId, functionIds, RemoteId } from "../ids.js";

/**
 * What a value is known to be: a type that `is_` tests for, one of three atoms, or `other`. A `tuple`
 * or an `other` is never `{'EXIT', _}`.
 */
export const VALUE_KINDS = [
  "integer",
  "float",
  "atom",
  "list",
  "binary",
  "map",
  "pid",
  "tuple",
  "true",
  "false",
  "ok",
  "other",
] as const;
export type ValueKind = (typeof VALUE_KINDS)[number];

const TABLE: [kinds: ValueKind[], byModule: Record<string, string>][] = [
  [
    ["integer"],
    {
      erlang: `binary_to_integer/1 binary_to_integer/2 bit_size/1 byte_size/1 ceil/1 crc32/1 floor/1
        iolist_size/1 length/1 list_to_integer/1 list_to_integer/2 map_size/1 phash2/1 phash2/2
        round/1 size/1 trunc/1 tuple_size/1`,
      binary: "at/2 decode_unsigned/1 first/1 last/1",
      calendar: "date_to_gregorian_days/1 date_to_gregorian_days/3 day_of_the_week/1",
      maps: "size/1",
    },
  ],
  [["float"], { erlang: "binary_to_float/1 float/1 list_to_float/1", math: "log/1 pow/2 sqrt/1" }],
  [["integer", "float"], { erlang: "abs/1", lists: "sum/1" }],
  [
    ["atom"],
    {
      erlang: `binary_to_atom/1 binary_to_atom/2 binary_to_existing_atom/1 binary_to_existing_atom/2
        list_to_atom/1 list_to_existing_atom/1 node/0 node/1`,
    },
  ],
  [
    ["list"],
    {
      erlang: `atom_to_list/1 binary_to_list/1 binary_to_list/3 float_to_list/1 float_to_list/2
        integer_to_list/1 integer_to_list/2 pid_to_list/1 tuple_to_list/1`,
      base64: "decode_to_string/1 encode_to_string/1",
      binary: "bin_to_list/1 split/2 split/3",
      ets: "lookup/2 match_object/2 tab2list/1",
      lists: "flatten/1 reverse/1 seq/2 sort/1 usort/1 zip/2",
      maps: "keys/1 to_list/1 values/1",
      string: "tokens/2",
    },
  ],
  [
    ["binary"],
    {
      erlang: `atom_to_binary/1 atom_to_binary/2 binary_part/2 binary_part/3 float_to_binary/1
        integer_to_binary/1 integer_to_binary/2 iolist_to_binary/1 list_to_binary/1 md5/1
        term_to_binary/1`,
      base64: "decode/1 encode/1",
      binary: "copy/1 part/2 part/3",
    },
  ],
  [["map"], { maps: "from_list/1 merge/2 put/3 remove/2 update/3" }],
  [["pid"], { erlang: "list_to_pid/1 self/0" }],
  [
    ["true"],
    {
      erlang: "demonitor/1 link/1 port_close/1 register/2 unlink/1 unregister/1",
      ets: "delete/1 delete/2 insert/2",
    },
  ],
  [
    ["true", "false"],
    {
      erlang: `function_exported/3 is_atom/1 is_binary/1 is_bitstring/1 is_boolean/1 is_float/1
        is_function/1 is_function/2 is_integer/1 is_list/1 is_map/1 is_map_key/2 is_number/1
        is_pid/1 is_port/1 is_process_alive/1 is_record/2 is_reference/1 is_tuple/1`,
      calendar: "valid_date/1 valid_date/3",
      ets: "insert_new/2 member/2",
      lists: "keymember/3 member/2",
      maps: "is_key/2",
    },
  ],
  [
    ["tuple"],
    { erlang: "split_binary/2", lists: "split/2 unzip/1", string: "to_float/1 to_integer/1" },
  ],
  [
    ["other"],
    {
      erlang: "make_ref/0 monitor/2 process_info/1 process_info/2 whereis/1",
      ets: "info/1 new/2 update_counter/3",
      maps: "find/2",
      re: "compile/1 compile/2 run/2 run/3",
    },
  ],
  // These never return.
  [[], { erlang: "error/1 error/2 error/3" }],
];

export const QUIET_FUNCTIONS: ReadonlyMap<RemoteId, readonly ValueKind[]> = new Map(
  TABLE.flatMap(([kinds, byModule]) =>
    Object.entries(byModule).flatMap(([module, ids]) =>
      functionIds(ids).map((id) => [RemoteId.of(module, id), kinds] as const),
    ),
  ),
);

/** These do return a term of their caller's, but otherwise raise only errors. */
export const ONLY_ERRORS: Record<string, FunctionId[]> = {
  erlang:
    functionIds(`binary_to_term/1 element/2 get/1 hd/1 list_to_tuple/1 map_get/2 max/2 min/2 put/2
    setelement/3 tl/1`),
  ets: functionIds("lookup_element/3"),
  lists: functionIds("keyfind/3 last/1 nth/2"),
  maps: functionIds("get/2 get/3"),
};

const ONLY_BADARG: Record<string, FunctionId[]> = {
  erlang: functionIds(
    "atom_to_list/1 binary_to_float/1 list_to_float/1 list_to_pid/1 register/2 unregister/1",
  ),
  ets: functionIds("delete/1 delete/2 insert/2 insert_new/2 lookup/2 member/2 update_counter/3"),
};

export function raisesOnlyBadarg(id: RemoteId): boolean {
  return isIn(ONLY_BADARG, id);
}

function isIn(table: Record<string, FunctionId[]>, { module, local }: RemoteId): boolean {
  return Object.hasOwn(table, module) && table[module].includes(local);
}

export function raisesOnlyErrors(id: RemoteId): boolean {
  return QUIET_FUNCTIONS.has(id) || isIn(ONLY_ERRORS, id);
}
