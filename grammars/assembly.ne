# One statement of assembly, for any described processor. The actions are in src/asm/directives.
#
# The rules for instructions and integer data are made from the description, in src/asm/forms/mnemonic.ts.
# A list of data is parsed one item at a time, so that lists of any length share a few shapes.
# `.bits`, `.pack`, `.func` and `.struct` are cut up by their own modules, which parse only the expressions in them.

statement ->
    %word ":"                                                           {% label %}
  | %number ":"                                                         {% label %}
  | %word "=" expression                                                {% assignment %}
  | symbols {% id %} | sections {% id %} | placement {% id %} | data {% id %}
  | input {% id %} | condition {% id %} | control {% id %}

@include "expression.ne"

symbols ->
    (".set" | ".equ") %word "," expression                              {% set %}
  | ".define" %word ",":? expression                                    {% define %}
  | ".equiv" %word "," expression                                       {% equiv %}
  | (".globl" | ".global") names                                        {% global %}
  | ".weak" names                                                       {% weak %}
  | ".local" names                                                      {% local %}
  | ".extern" names                                                     {% extern %}
  | ".comm" %word "," expression nextExpression:?                       {% common %}
  | ".lcomm" %word "," expression nextExpression:?                      {% localCommon %}
  | ".type" %word ",":? symbolType                                      {% type %}
  | ".size" %word "," expression                                        {% size %}

names -> %word nextName:*                                               {% list %}
nextName -> "," %word                                                   {% second %}
typeMark -> "@" | "%"
symbolType -> %word {% id %} | %string {% id %} | typeMark %word {% second %}

sections ->
    standardSection                                                     {% standardSection %}
  | ".section" sectionName sectionFlags:?                               {% section %}
  | ".pushsection" sectionName sectionFlags:?                           {% pushSection %}
  | ".popsection"                                                       {% popSection %}
  | ".previous"                                                         {% previousSection %}
  | ".memory" %word                                                     {% memory %}

standardSection -> ".text" {% id %} | ".data" {% id %} | ".rodata" {% id %} | ".bss" {% id %}
sectionName -> %word {% text %} | %string {% quotedName %} | sectionName "-" %word {% hyphenatedName %}
sectionFlags -> "," %string sectionType:?                               {% sectionFlags %}
sectionType -> "," typeMark %word nextExpression:*                      {% sectionType %}

placement ->
    ".org" expression                                                   {% org %}
  | (".align") expression padding:?                                     {% align %}
  | (".balign" | ".balignw" | ".balignl") expression padding:?          {% unitAlign %}
  | (".p2align" | ".p2alignw" | ".p2alignl") expression padding:?       {% powerAlign %}
  | (".ltorg" | ".pool")                                                {% literalPool %}

padding ->
    "," expression nextExpression:?                                     {% padding %}
  | "," nextExpression                                                  {% paddingLimit %}

data ->
    ".ascii" %string:+                                                  {% ascii %}
  | (".asciz" | ".string" | ".string8") %string:+                       {% asciz %}
  | (".string16" | ".string32" | ".string64") %string:+                 {% wideString %}
  | unicode %string:+                                                   {% unicode %}
  | (".float" | ".single") sign:? real                                  {% float %}
  | ".double" sign:? real                                               {% double %}
  | ".uleb128" expression                                               {% unsignedLeb128 %}
  | ".sleb128" expression                                               {% signedLeb128 %}
  | (".space" | ".skip" | ".zero") expression nextExpression:?          {% space %}
  | ".fill" expression twoMore:?                                        {% fill %}

unicode -> ".utf16" {% id %} | ".utf32" {% id %}
twoMore -> nextExpression nextExpression:?
sign -> "-" {% text %} | "+" {% text %}
real -> %number {% id %} | %word {% id %}

input ->
    ".include" file                                                     {% include %}
  | ".once"                                                             {% once %}
  | ".end"                                                              {% end %}
  | ".import" file                                                      {% import %}
  | ".incbin" file twoMore:?                                            {% incbin %}

file -> %string {% id %} | %path {% id %}

condition ->
    (".if" | ".elseif") expression                                      {% if %}
  | (".ifeq" | ".ifne" | ".iflt" | ".ifle" | ".ifgt" | ".ifge") expression {% ifCompared %}
  | ".ifeqs" %string "," %string                                        {% ifSameStrings %}
  | ".ifnes" %string "," %string                                        {% ifOtherStrings %}
  | ".ifdef" %word                                                      {% ifDefined %}
  | (".ifndef" | ".ifnotdef") %word                                     {% ifUndefined %}
  | ".else"                                                             {% else %}
  | ".endif"                                                            {% endif %}

# What follows the name in `.macro`, `.irp` and `.irpc` is text, as the arguments of a macro are.
control ->
    ".rept" expression                                                  {% rept %}
  | ".irp" %word                                                        {% irp %}
  | ".irpc" %word                                                       {% irpc %}
  | ".macro" %word                                                      {% macro %}
  | ".purgem" %word                                                     {% purgeMacro %}
  | ".exitm"                                                            {% exitMacro %}
  | ".assert" expression message:?                                      {% assert %}
  | (".error" | ".err") %string:?                                       {% error %}
  | (".warning" | ".print") %string:?                                   {% warning %}

message -> "," %string                                                  {% second %}
