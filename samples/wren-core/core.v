// Wren (samples/isa/wren.isa), at one instruction a cycle. Its memory is inside it.
module wren_core (
    input clock,
    // What the instruction of this cycle does at the next rising edge.
    output reg [15:0] pc,
    output [31:0] instruction,
    output reg writes_register,
    output [2:0] destination,
    output reg [15:0] result,
    output stores,
    output [15:0] address,
    output [15:0] data,
    output prints,
    output halts
);
  localparam SET = 1, OUT = 2, HALT = 3, ALU = 4, INC = 5, BZ = 6, BNZ = 7, HIGH = 8, MEMORY = 9, CALL = 10, RET = 11;

  reg [15:0] memory[0:1023];
  reg [15:0] r[0:7];

  wire [15:0] word = memory[pc];
  wire [15:0] target = memory[pc+1];
  wire [3:0] code = word[15:12];
  wire [2:0] kind = word[2:0];
  wire [15:0] value = {{7{word[8]}}, word[8:0]};
  wire [15:0] a = r[word[8:6]];
  wire [15:0] b = r[word[5:3]];
  wire [15:0] loaded = memory[a];
  wire is_taken = (code == BZ && data == 0) || (code == BNZ && data != 0);

  assign instruction = code == CALL ? {word, target} : {16'd0, word};
  assign destination = code == CALL ? 3'd7 : word[11:9];
  assign stores = code == MEMORY && kind == 1;
  assign address = a;
  assign data = r[word[11:9]];
  assign prints = code == OUT;
  assign halts = code == HALT;

  integer index;
  initial begin
    pc = 0;
    for (index = 0; index < 8; index = index + 1) r[index] = 0;
  end

  always @* begin
    writes_register = 1;
    result = 0;
    case (code)
      SET: result = value;
      ALU: result = kind == 0 ? a + b : kind == 1 ? a - b : kind == 2 ? a & b : a ^ b;
      INC: result = data + value;
      HIGH: result = {word[7:0], data[7:0]};
      CALL: result = pc + 2;
      MEMORY: {writes_register, result} = {kind == 0, loaded};
      default: writes_register = 0;
    endcase
  end

  always @(posedge clock) begin
    if (writes_register && destination != 0) r[destination] <= result;
    if (stores) memory[address] <= data;
    pc <= code == CALL ? target : code == RET ? r[7] : is_taken ? pc + value : pc + 1;
  end
endmodule
