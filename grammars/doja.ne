# One line of DOJA assembly. The tokens come from src/doja/asm/lexer.ts, the actions from src/doja/asm/parse-line.ts.
# No word is reserved: a label may be called `from`, and a field `static`.

line -> label:* statement:?                                             {% line %}
label -> %word ":"                                                      {% id %}

statement ->
    %word operand:? receiver:?                                          {% instruction %}
  | ".class" %word:* className                                          {% class %}
  | ".super" className                                                  {% super %}
  | ".implements" className                                             {% implements %}
  | ".source" %string                                                   {% source %}
  | ".field" %word:* name type                                          {% field %}
  | ".method" %word:* name signature                                    {% method %}
  | ".endmethod"                                                        {% endMethod %}
  | ".locals" integer                                                   {% locals %}
  | ".stackargs" integer                                                {% stackArguments %}
  | ".line" integer                                                     {% sourceLine %}
  | ".inline" methodReference integer "hidden":?                        {% inline %}
  | ".catch" className "from" %word "to" %word "using" %word            {% catch %}
  | ".var" integer "is" name type "from" %word "to" %word               {% variable %}
  | ".word" integer                                                     {% word %}
  | ".targets" poolPlace:? %word:*                                      {% targets %}
  | ".unwind"                                                           {% unwind %}
  | imageDirective                                                      {% id %}

poolPlace -> "POOL" integer                                             {% second %}

operand ->
    %word                                                               {% wordOperand %}
  | %number                                                             {% numberOperand %}
  | %character                                                          {% characterOperand %}
  | "POOL" integer                                                      {% poolOperand %}
  | "TABLE" %word                                                       {% tableOperand %}
  | symbol                                                              {% id %}

symbol ->
    "AMTI" methodReference                                              {% methodSymbol %}
  | "RMTI" methodReference                                              {% methodSymbol %}
  | "INT" methodReference                                               {% methodSymbol %}
  | "OFF" name                                                          {% fieldSymbol %}
  | "CTI" referenceType                                                 {% classSymbol %}
  | "CLASS" referenceType                                               {% classSymbol %}
  | "SIZE" className                                                    {% classSymbol %}
  | %string                                                             {% stringSymbol %}

receiver -> "->" target port:? "+":?                                    {% receiver %}
target -> integer                                                       {% id %}
  | %word alternative:*                                                 {% labels %}
alternative -> "|" %word                                                {% second %}
port -> ":" integer                                                     {% second %}

imageDirective ->
    ".image" integer                                                    {% image %}
  | ".boot" address                                                     {% entryPoint %}
  | ".fault" address                                                    {% entryPoint %}
  | ".firstinterface" integer                                           {% classBoundary %}
  | ".firstarray" integer                                               {% classBoundary %}
  | ".code" methodReference                                             {% code %}
  | ".methodentry" address                                              {% methodEntry %}
  | ".define" symbol integer                                            {% define %}
  | ".classentry" referenceType words                                   {% classEntry %}
  | ".object" referenceType words                                       {% object %}
  | ".wideobject" referenceType words                                   {% object %}
  | ".table" %word                                                      {% table %}
  | ".handles" words                                                    {% handles %}
  | ".data" words                                                       {% data %}

address -> methodReference {% id %} | integer {% id %}
words -> run:*                                                          {% id %}
run -> integer                                                          {% single %}
  | integer "*" integer                                                 {% repeated %}
  | %string                                                             {% characters %}

methodReference -> name signature                                       {% methodReference %}
className -> name                                                       {% className %}
referenceType -> type                                                   {% referenceType %}
name -> %word {% name %} | %string {% name %}
type -> %type {% type %} | %word {% type %} | %string {% type %}
signature -> %signature {% signature %} | %string {% signature %}
integer -> %number                                                      {% integer %}
