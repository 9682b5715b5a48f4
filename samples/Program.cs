Console.WriteLine("EpiDsl samples");
