# The description language (docs/reference/isa-language.md), one line at a time.
#
# A block in braces is a single %block token, whose own lines are parsed by the rule that suits the block. So there
# is a start symbol for each kind of line. `{% name %}` names an action in src/isa/parse/actions.ts.

Declaration ->
    "isa" Name %string:? ("version" %number {% second %}):?              {% isa %}
  | "include" %word                                                      {% include %}
  | "include" %string                                                    {% include %}
  | Constant                                                             {% id %}
  | "type" %word "=" Expression                                          {% typeAlias %}
  | If                                                                   {% id %}
  | "option" %word "=" OptionValue ("," OptionValue {% second %}):*      {% option %}
  | "memory" %word ":" Property ("," Property {% second %}):*            {% memory %}
  | "window" %word ":" Property ("," Property {% second %}):*            {% window %}
  | ("shared" {% id %} | "transient" {% id %}):? "register" %word Count:? ":" Postfix Initial:? Zero:?     {% register %}
  | "alias" %word "=" Expression                                         {% alias %}
  | ("func" {% id %} | "setter" {% id %}) %word Parameters Type:? FunctionBody {% func %}
  | "operator" OperatorName Parameters ("from" OperatorName {% second %}):? "=" Expression {% operator %}
  | ("names" {% id %} | "affixes" {% id %}) %word ":" Postfix OrExpression:? %block {% names %}
  | "spelling" %word ":" Postfix %block                                  {% spelling %}
  | "zone" %word ":" "slot" Expression "," "words" Expression            {% zone %}
  | "operand" %word "=" OperandType                                      {% operandType %}
  | "format" %word "=" Segment:+ ("," Segment:+ {% second %}):*          {% format %}
  | "mode" %word Parameters:? %block                                     {% mode %}
  | "group" %word:? %string:? Fields:? Where:? %block                    {% group %}
  | "prefix" %word Beside:? %block                                       {% prefix %}
  | "decoder" %word "when" Expression ("," "align" Expression {% third %}):? %block {% decoder %}
  | "decoder" %word ("," %word {% second %}):* %block                    {% inDecoders %}
  | "do" Body                                                            {% sharedBehaviour %}
  | "alias" "op" Name Synonym:* %word:? %string:? Fields:? Where:?       {% aliasOp %}
  | "op" %override:? Name Synonym:* %word:? %string:? Fields:? Where:? Body:? {% op %}
  | "pseudo" Name Synonym:* %string:? Where:? "=>" %string ("," %string {% second %}):* {% pseudo %}
  | "default" Declaration                                                {% asDefault %}
  | "refuse" Name ("," Name {% second %}):* "=>" %string                 {% refusal %}
  | "unsimulated" %string                                                {% unsimulated %}
  | "keeps" ("next" Expression {% second %} | "previous" {% previous %}) {% keeps %}
  | "gdb" %string:? %block                                               {% gdb %}
  | "on" %word ("when" Expression {% second %}):? %block                 {% event %}

Name -> %word {% id %} | %keyword {% id %} | %string {% id %}
OperatorName -> %word {% id %} | %string {% id %}
Beside -> ("before" {% id %} | "after" {% id %}) %string {% beside %}
OrExpression -> "or" "expression" {% id %}
Synonym -> "|" Name {% second %}
OptionValue -> %string {% id %} | Expression {% id %}
Property -> %word Expression:? {% property %}
Count -> "[" Expression "]" {% second %}
Initial -> "=" Expression {% second %}
Zero -> "," "zero" Expression {% third %}
Type -> ":" Postfix {% second %}
Parameters -> "(" ")" {% none %} | "(" Parameter ("," Parameter {% second %}):* ")" {% bracketedList %}
Parameter -> %word Type:? {% parameter %}
FunctionBody -> "=" Expression {% second %} | %block {% id %}
Body -> "=>" Expression {% second %} | %block {% id %}
Fields -> Field ("," Field {% second %}):* {% list %}
Field -> %word "=" Expression {% field %}
Where -> "where" Expression {% second %}

Segment ->
    %number                                                {% fixedSegment %}
  | %word ":" Atom                                         {% wholeSegment %}
  | %word "[" Expression (":" Expression {% second %}):? "]" {% partSegment %}

# What stands between the braces of an operand in a syntax string.
Hole -> %word ":" OperandType ("default" Expression {% second %}):? {% hole %}
OperandType -> Postfix Relative:? "pooled":? Initial:? {% operandSpec %}
Relative -> "relative" "next":? Offset:? {% relative %}
Offset -> "+" Atom {% second %} | "-" Atom {% unary %}

NamesRow -> (NameItem ",":? {% id %}):+ {% id %}
NameItem -> Name ("=" Atom {% second %}):? {% singleName %} | %word ".." %word {% nameRun %}

Alternative ->
    %string Fields:? Where:? ("=>" Expression {% second %}):? {% alternative %}
  | "alias" %string Fields:? Where:?                          {% aliasAlternative %}
  | Postfix                                                   {% includedMode %}

Spelled -> %string "=" Segment:+ {% spelled %} | %string:? %word {% includedSpelling %}

GdbLine ->
    "feature" %string                                                     {% gdbFeature %}
  | Name (".." %word {% second %}):? GdbType:? Initial:?                  {% gdbRegisters %}
  | "memory" %word "at" Expression                                        {% gdbMemory %}
  | "signal" %word "for" %string ("," %string {% second %}):*             {% gdbSignal %}
  | "watch" "before" "access"                                             {% gdbWatch %}
GdbType -> ":" %word ("(" Expression ")" {% second %}):? {% gdbType %}

Statement ->
    Constant                                              {% id %}
  | "let" %word Type:? "=" Expression                     {% let %}
  | Postfix Assignment Expression                         {% assign %}
  | Postfix "=" Expression "after" Expression             {% delayedJump %}
  | If                                                    {% id %}
  | "for" %word "in" Expression ".." Expression %block    {% for %}
  | "while" Expression %block                             {% while %}
  | "return" Expression:?                                 {% return %}
  | "finish"                                              {% finish %}
  | Postfix                                               {% expressionStatement %}

Assignment ->
    "=" {% id %} | "+=" {% id %} | "-=" {% id %} | "*=" {% id %} | "/=" {% id %} | "%=" {% id %}
  | "&=" {% id %} | "|=" {% id %} | "^=" {% id %} | "<<=" {% id %} | ">>=" {% id %}
Constant -> "const" %word "=" Expression {% constant %}
If -> "if" Expression %block ("else" (%block {% id %} | If {% id %}) {% second %}):? {% if %}

Expression -> Or "?" Expression ":" Expression {% choice %} | Or {% id %}
Or -> Or "||" And {% binary %} | And {% id %}
And -> And "&&" Comparison {% binary %} | Comparison {% id %}
Comparison -> Joined Comparator Joined {% binary %} | Joined {% id %}
Comparator -> "==" {% id %} | "!=" {% id %} | "<" {% id %} | "<=" {% id %} | ">" {% id %} | ">=" {% id %}
Joined -> Joined "++" BitOr {% binary %} | BitOr {% id %}
BitOr -> BitOr "|" BitXor {% binary %} | BitXor {% id %}
BitXor -> BitXor "^" BitAnd {% binary %} | BitAnd {% id %}
BitAnd -> BitAnd "&" Shift {% binary %} | Shift {% id %}
Shift -> Shift ("<<" {% id %} | ">>" {% id %}) Sum {% binary %} | Sum {% id %}
Sum -> Sum ("+" {% id %} | "-" {% id %}) Product {% binary %} | Product {% id %}
Product -> Product ("*" {% id %} | "/" {% id %} | "%" {% id %}) Unary {% binary %} | Unary {% id %}
Unary -> ("-" {% id %} | "~" {% id %} | "!" {% id %}) Unary {% unary %} | Postfix {% id %}

Postfix ->
    Postfix "(" Arguments:? ")"                 {% call %}
  | Postfix "[" Arguments "]"                   {% index %}
  | Postfix "[" Expression ":" Expression "]"   {% slice %}
  | Atom                                        {% id %}

Arguments -> Argument ("," Argument {% second %}):* {% list %}
Argument -> Expression {% id %} | %string {% text %}
Atom -> %number {% number %} | %word {% name %} | "(" Expression ")" {% bracketed %}
