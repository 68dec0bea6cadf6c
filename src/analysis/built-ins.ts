/** What Erlang has without a definition in sight. */
import { type FunctionId, functionId, functionIds } from "./ids.js";

/** The auto-imported functions of `erlang`, through OTP 29, each with its arities. */
const AUTO_IMPORTED = `abs:1 alias:01 apply:23 atom_to_binary:12 atom_to_list:1 binary_part:23
  binary_to_atom:12 binary_to_existing_atom:12 binary_to_float:1 binary_to_integer:12
  binary_to_list:13 binary_to_term:12 bit_size:1 bitstring_to_list:1 byte_size:1 ceil:1
  check_old_code:1 check_process_code:23 date:0 delete_module:1 demonitor:12 disconnect_node:1
  element:2 erase:01 error:123 exit:123 exit_signal:23 float:1 float_to_binary:12 float_to_list:12 floor:1
  garbage_collect:012 get:01 get_keys:01 group_leader:02 halt:012 hd:1 integer_to_binary:12
  integer_to_list:12 iolist_size:1 iolist_to_binary:1 is_alive:0 is_atom:1 is_binary:1
  is_bitstring:1 is_boolean:1 is_float:1 is_function:12 is_integer:13 is_list:1 is_map:1
  is_map_key:2 is_number:1 is_pid:1 is_port:1 is_process_alive:1 is_record:123 is_reference:1
  is_tuple:1 length:1 link:12 list_to_atom:1 list_to_binary:1 list_to_bitstring:1
  list_to_existing_atom:1 list_to_float:1 list_to_integer:12 list_to_pid:1 list_to_port:1
  list_to_ref:1 list_to_tuple:1 load_module:2 make_ref:0 map_get:2 map_size:1 max:2 min:2
  module_loaded:1 monitor:23 monitor_node:2 node:01 nodes:012 now:0 open_port:2 pid_to_list:1
  port_close:1 port_command:23 port_connect:2 port_control:3 port_to_list:1 pre_loaded:0
  process_flag:23 process_info:12 processes:0 purge_module:1 put:2 ref_to_list:1 register:2
  registered:0 round:1 self:0 setelement:3 size:1 spawn:1234 spawn_link:1234 spawn_monitor:1234
  spawn_opt:2345 spawn_request:12345 spawn_request_abandon:1 split_binary:2 statistics:1
  term_to_binary:12 term_to_iovec:12 throw:1 time:0 tl:1 trunc:1 tuple_size:1 tuple_to_list:1
  unalias:1 unlink:1 unregister:1 whereis:1`;

export const BIFS: ReadonlySet<FunctionId> = new Set(
  AUTO_IMPORTED.split(/\s+/).flatMap((entry) => {
    const [name, arities] = entry.split(":");
    return [...arities].map((arity) => functionId(name, Number(arity)));
  }),
);

/** The types that some release from OTP 25 to 29 has built in. */
export const BUILT_IN_TYPES: ReadonlySet<FunctionId> = new Set(
  functionIds(`any/0 arity/0 atom/0 binary/0 bitstring/0 bool/0 boolean/0 byte/0 char/0 dynamic/0
    float/0 function/0 identifier/0 integer/0 iodata/0 iolist/0 list/0 list/1 map/0
    maybe_improper_list/0 maybe_improper_list/2 mfa/0 module/0 neg_integer/0 nil/0 no_return/0 node/0
    non_neg_integer/0 none/0 nonempty_binary/0 nonempty_bitstring/0 nonempty_improper_list/2
    nonempty_list/0 nonempty_list/1 nonempty_maybe_improper_list/0 nonempty_maybe_improper_list/2
    nonempty_string/0 number/0 pid/0 port/0 pos_integer/0 record/0 reference/0 string/0 term/0
    timeout/0 tuple/0`),
);

/** What the compiler exports from every module, and from a behaviour. */
export const MODULE_INFO = functionIds("module_info/0 module_info/1");
export const BEHAVIOUR_INFO = functionId("behaviour_info", 1);

/** What the compiler adds to a module, or answers itself. */
export const GENERATED = [...MODULE_INFO, BEHAVIOUR_INFO, functionId("record_info", 2)];

/** What a guard may call in some release. */
export const GUARD_BUILT_INS =
  functionIds(`abs/1 binary_part/2 binary_part/3 bit_size/1 byte_size/1 ceil/1 element/2 float/1
  floor/1 hd/1 length/1 map_get/2 map_size/1 max/2 min/2 node/0 node/1 round/1 self/0 size/1 tl/1
  trunc/1 tuple_size/1 is_atom/1 is_binary/1 is_bitstring/1 is_boolean/1 is_float/1 is_function/1
  is_function/2 is_integer/1 is_integer/3 is_list/1 is_map/1 is_map_key/2 is_number/1 is_pid/1
  is_port/1 is_record/1 is_record/2 is_record/3 is_reference/1 is_tuple/1`);
export const GUARD_NAMES: ReadonlySet<string> = new Set(GUARD_BUILT_INS.map(({ name }) => name));

/** The macros that the preprocessor of every release defines. */
export const PREDEFINED_MACROS: ReadonlySet<string> = new Set(
  "FILE LINE MODULE MODULE_STRING FUNCTION_NAME FUNCTION_ARITY MACHINE BEAM OTP_RELEASE".split(" "),
);

/** What EUnit adds to a module. */
export const EUNIT_TEST = functionId("test", 0);
/** Where an escript starts. */
export const MAIN = functionId("main", 1);

/** The macro that a stand-in for a header of OTP uses where it cannot model the real one. */
export const OPAQUE_MACRO = "$opaque";

/** Whether EUnit exports a function for its name. */
export function isEunitTest({ name, arity }: FunctionId): boolean {
  return arity === 0 && /_(test_?|exported_)$/.test(name);
}

/** What each generator exports from the module that it writes. */
export const EXPORTS_OF_GRAMMARS = {
  yecc: functionIds("parse/1 parse_and_scan/1 format_error/1"),
  leex: functionIds("string/1 string/2 token/2 token/3 tokens/2 tokens/3 format_error/1"),
};
