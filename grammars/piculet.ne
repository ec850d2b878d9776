# Piculet's assembly language. The actions are in src/targets/piculet.
#
# A line's first word says which of these rules parses it. Shader statements with fixed fields are made from the table
# in shader-statements.ts.

noRegister     -> %word                                                 {% registers %}
oneRegister    -> %word %register                                       {% registers %}
twoRegisters   -> %word %register %register                             {% registers %}
threeRegisters -> %word %register %register %register                   {% registers %}
move           -> %word %register value                                 {% move %}
jump           -> %word %register {% registers %} | %word value         {% jump %}
datum          -> %word value                                           {% datum %}
alone          -> %word {% real %} | %text                              {% text %}

# More than a number is a standard expression, which the assembler reads.
value -> piece:+                                                        {% id %}
piece -> %word {% id %} | %text {% id %}

shader ->
    "LOC" short ("IN" | "OUT") type name                                {% located %}
  | "FUNC" name parameter:* "OPEN"                                      {% function %}
  | "CALL" name %word:*                                                 {% call %}
  | "ASSIGN_CONST_ARRAY" name short %word constant:+                    {% array %}
  | ("IF" | "ELSEIF") condition further:* "OPEN"                        {% branch %}

parameter -> ("IN" | "OUT" | "INOUT") type name short                   {% parameter %}
further   -> ("OR" | "AND") condition                                   {% further %}
condition -> side %relation side                                        {% condition %}
side      -> "CONST" constant {% constantSide %} | name index component {% variableSide %}

type      -> %word {% type %}
name      -> %word {% name %}
index     -> %word {% index %}
component -> %word {% component %}
byte      -> %word {% byte %}
short     -> %word {% short %}
long      -> %word {% long %}
constant  -> %word {% constant %}
swizzle   -> %word {% swizzle %}
